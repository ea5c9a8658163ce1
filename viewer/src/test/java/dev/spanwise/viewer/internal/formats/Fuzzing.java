package dev.spanwise.viewer.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.viewer.fixtures.Samples;
import dev.spanwise.viewer.internal.io.MemoryBudget;
import dev.spanwise.viewer.internal.io.Refusal;
import dev.spanwise.viewer.internal.model.Terms;
import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import java.io.ByteArrayInputStream;
import java.io.IOException;

/**
 * Jazzer's targets, which viewer/fuzz runs. Each parser either refuses clearly or loses nothing.
 */
public final class Fuzzing {
  private static final MemoryBudget BUDGET = new MemoryBudget(64 << 20);

  private Fuzzing() {}

  /** The body of a JSON request. */
  public static final class JsonBody {
    public static void fuzzerTestOneInput(byte[] input) {
      try (MemoryBudget.Lease memory = BUDGET.lease()) {
        checkRoundTrip(OtlpJsonReader.readRequest(new ByteArrayInputStream(input), memory));
      } catch (Refusal e) {
        assertThat(e.status).isIn(400, 413);
      }
    }

    private JsonBody() {}
  }

  /** An imported file, down to the terms of the index. */
  public static final class ImportedFile {
    public static void fuzzerTestOneInput(byte[] input) {
      try {
        TraceFile.read(
            new ByteArrayInputStream(input),
            1 << 20,
            BUDGET,
            batch -> batch.traces().values().forEach(spans -> Terms.of(spans, batch.memory)));
      } catch (Refusal e) {
        assertThat(e.status).isIn(400, 413);
        assertThat(e.getMessage())
            .containsPattern("^(line [1-9]|no spans found|the data is larger)");
      }
    }

    private ImportedFile() {}
  }

  private static void checkRoundTrip(ExportTraceServiceRequest request) {
    try (MemoryBudget.Lease memory = BUDGET.lease()) {
      byte[] json = Samples.json(request).getBytes(UTF_8);
      assertThat(OtlpJsonReader.readRequest(new ByteArrayInputStream(json), memory).toByteString())
          .isEqualTo(request.toByteString());
      assertThat(OtlpProtobuf.read(request.toByteString().newInput(), memory).toByteString())
          .isEqualTo(request.toByteString());
    } catch (IOException | Refusal e) {
      throw new AssertionError("what was read once cannot be read again", e);
    }
  }
}
