package dev.spanwise.viewer.internal.http;

import dev.spanwise.viewer.internal.formats.OtlpJsonReader;
import dev.spanwise.viewer.internal.formats.OtlpJsonWriter;
import dev.spanwise.viewer.internal.formats.OtlpProtobuf;
import dev.spanwise.viewer.internal.formats.TraceFile;
import dev.spanwise.viewer.internal.io.MemoryBudget;
import dev.spanwise.viewer.internal.io.Refusal;
import dev.spanwise.viewer.internal.model.Batch;
import dev.spanwise.viewer.internal.store.Store;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceResponse;
import java.io.IOException;
import java.io.InputStream;

/** Takes spans in: OTLP/HTTP, and uploaded files. */
final class Receiver {
  static final long MAX_BODY_BYTES = 64L << 20;
  static final long MAX_UPLOAD_BYTES = 256L << 20;

  private final Store store;
  private final MemoryBudget budget;

  Receiver(Store store, MemoryBudget budget) {
    this.store = store;
    this.budget = budget;
  }

  void receive(Exchange exchange, boolean live) throws IOException {
    if (!exchange.isProtobuf() && !exchange.mediaType().equals(Exchange.JSON)) {
      throw new Refusal(415, "Content-Type must be " + Exchange.PROTOBUF + " or " + Exchange.JSON);
    }
    Batch batch;
    try (MemoryBudget.Lease memory = budget.lease()) {
      batch = live ? Batch.ofLive(store.nowMillis(), memory) : Batch.ofExported(memory);
      store.write(batch.add(decode(exchange, memory)));
    }
    ExportTraceServiceResponse.Builder answer = ExportTraceServiceResponse.newBuilder();
    if (batch.rejected() > 0) {
      answer
          .getPartialSuccessBuilder()
          .setRejectedSpans(batch.rejected())
          .setErrorMessage(batch.firstRejection());
    }
    if (exchange.isProtobuf()) {
      exchange.send(200, Exchange.PROTOBUF, answer.build().toByteArray());
    } else {
      exchange.sendJson(json -> new OtlpJsonWriter(json).message(answer.build()));
    }
  }

  private static ExportTraceServiceRequest decode(Exchange exchange, MemoryBudget.Lease memory) {
    try (InputStream body = exchange.body(MAX_BODY_BYTES)) {
      return exchange.isProtobuf()
          ? OtlpProtobuf.read(body, memory)
          : OtlpJsonReader.readRequest(body, memory);
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  void upload(Exchange exchange) throws IOException {
    TraceFile.Imported imported;
    try (InputStream body = exchange.body(MAX_UPLOAD_BYTES)) {
      imported = TraceFile.read(body, MAX_UPLOAD_BYTES, budget, store::write);
    } catch (IOException e) {
      throw unreadable(e);
    }
    exchange.sendJson(
        json -> {
          json.writeStartObject().writeNumberProperty("spans", imported.spans());
          json.writeArrayPropertyStart("traceIds");
          imported.traceIds().forEach(json::writeString);
          json.writeEndArray().writeEndObject();
        });
  }

  private static Refusal unreadable(IOException e) {
    return Refusal.invalid("the body is cut short, or is not the gzip that it claims to be: " + e);
  }
}
