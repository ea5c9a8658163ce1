package dev.spanwise.internal.otlp;

import static dev.spanwise.Builders.sendingTo;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.SpanwiseBuilder;
import dev.spanwise.fixtures.WithReceiver;
import dev.spanwise.testing.LoopbackServer;
import io.grpc.InsecureServerCredentials;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCalls;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("newest-api")
class GrpcTest {
  private static final MethodDescriptor.Marshaller<byte[]> BYTES =
      new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(byte[] value) {
          return new ByteArrayInputStream(value);
        }

        @Override
        public byte[] parse(InputStream stream) {
          try {
            return stream.readAllBytes();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      };

  @Test
  void theStockExporterDeliversToARealServer() throws Exception {
    List<byte[]> requests = new CopyOnWriteArrayList<>();
    String service = "opentelemetry.proto.collector.trace.v1.TraceService";
    ServerServiceDefinition export =
        ServerServiceDefinition.builder(service)
            .addMethod(
                MethodDescriptor.newBuilder(BYTES, BYTES)
                    .setType(MethodDescriptor.MethodType.UNARY)
                    .setFullMethodName(service + "/Export")
                    .build(),
                ServerCalls.asyncUnaryCall(
                    (request, answer) -> {
                      requests.add(request);
                      answer.onNext(new byte[0]);
                      answer.onCompleted();
                    }))
            .build();
    Server server =
        NettyServerBuilder.forAddress(LoopbackServer.address(0), InsecureServerCredentials.create())
            .addService(export)
            .build()
            .start();
    try {
      SpanwiseBuilder builder =
          sendingTo("127.0.0.1:" + server.getPort())
              .setting("OTEL_EXPORTER_OTLP_PROTOCOL", "gRPC")
              .setting("OTEL_EXPORTER_OTLP_INSECURE", "true")
              // Each is bad, and leaves its general twin in force.
              .setting("OTEL_EXPORTER_OTLP_TRACES_ENDPOINT", "ftp://127.0.0.1")
              .setting("OTEL_EXPORTER_OTLP_TRACES_PROTOCOL", "thrift")
              .setting("OTEL_EXPORTER_OTLP_TRACES_INSECURE", "maybe");
      assertThat(WithReceiver.send(builder, 3).exported()).isEqualTo(3);
      assertThat(
              ExportTraceServiceRequest.parseFrom(requests.get(0))
                  .getResourceSpans(0)
                  .getScopeSpans(0)
                  .getSpansCount())
          .isEqualTo(3);
    } finally {
      server.shutdownNow();
    }
  }
}
