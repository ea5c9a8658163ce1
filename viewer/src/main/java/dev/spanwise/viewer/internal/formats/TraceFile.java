package dev.spanwise.viewer.internal.formats;

import com.google.protobuf.ByteString;
import dev.spanwise.viewer.internal.io.Gunzip;
import dev.spanwise.viewer.internal.io.LimitedStream;
import dev.spanwise.viewer.internal.io.MemoryBudget;
import dev.spanwise.viewer.internal.io.Refusal;
import dev.spanwise.viewer.internal.model.Batch;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Imports OTLP JSON or JSON Lines, gzipped or not. What stands before a broken line is kept. */
public final class TraceFile {
  private static final int MAX_LISTED_TRACES = 100;
  private static final long BYTES_PER_COMMIT = 4 << 20;

  private final Consumer<Batch> store;
  private final Set<ByteString> firstTraces = new LinkedHashSet<>();
  private final MemoryBudget.Lease memory;
  private Batch pending;
  private long spans;

  private TraceFile(Consumer<Batch> store, MemoryBudget.Lease memory) {
    this.memory = memory;
    this.pending = Batch.ofExported(memory);
    this.store = store;
  }

  /** What a file held: the number of its spans, and the ids of its first traces. */
  public record Imported(long spans, List<String> traceIds) {}

  public static Imported read(
      InputStream in, long limit, MemoryBudget budget, Consumer<Batch> store) {
    MemoryBudget.Lease memory = budget.lease();
    TraceFile file = new TraceFile(store, memory);
    try (memory;
        OtlpJsonReader reader = OtlpJsonReader.ofFile(unzip(in, limit), memory)) {
      file.readAll(reader);
    } catch (IOException e) {
      throw Refusal.invalid("line 1: the data cannot be read: " + e);
    } catch (Refusal e) {
      String kept = file.spans == 0 ? "" : "; spans imported before it: " + file.spans;
      throw new Refusal(e.status, e.getMessage() + kept);
    }
    if (file.spans == 0) {
      throw Refusal.invalid(
          "no spans found: expected OTLP JSON, with resourceSpans, scopeSpans and spans");
    }
    return new Imported(
        file.spans,
        file.firstTraces.stream().map(id -> HexFormat.of().formatHex(id.toByteArray())).toList());
  }

  private void readAll(OtlpJsonReader reader) {
    try {
      for (ExportTraceServiceRequest document; (document = reader.next()) != null; ) {
        pending.add(document);
        if (memory.used() >= BYTES_PER_COMMIT) {
          commit();
          memory.close();
        }
      }
    } catch (Refusal e) {
      memory.close(); // The document that failed must not count against those before it.
      throw e;
    } finally {
      commit();
    }
  }

  private void commit() {
    Batch batch = pending;
    pending = Batch.ofExported(memory);
    store.accept(batch);
    spans += batch.size() - batch.rejected();
    for (ByteString traceId : batch.traces().keySet()) {
      if (firstTraces.size() < MAX_LISTED_TRACES) {
        firstTraces.add(traceId);
      }
    }
    if (batch.rejected() > 0) {
      throw Refusal.invalid(batch.firstRejection());
    }
  }

  private static InputStream unzip(InputStream raw, long limit) throws IOException {
    InputStream in = new BufferedInputStream(new LimitedStream(raw, limit));
    in.mark(2);
    boolean gzipped = in.read() == 0x1f && in.read() == 0x8b;
    in.reset();
    return gzipped ? Gunzip.of(in, limit) : in;
  }
}
