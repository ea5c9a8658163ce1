package dev.spanwise.sentry.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Span;
import dev.spanwise.api.Spans;
import dev.spanwise.sentry.fixtures.WithSentry;
import io.opentelemetry.api.trace.StatusCode;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FullHeapTest extends WithSentry {
  /** Its first spans fall due while there is too little heap to set up the classes that send. */
  static final class Program {
    private static final int BLOCK_BYTES = 16 << 10;
    private static final int BLOCKS_LEFT_FREE = 8;

    static Object[] cache;

    public static void main(String[] args) throws InterruptedException {
      Spanwise spanwise = Spanwise.start();
      for (int i = 0; i < 10; i++) {
        Span job = Spans.startSpan("job");
        job.recordException(new IllegalStateException("job " + i));
        job.setStatus(StatusCode.ERROR);
        job.end();
      }
      Thread.sleep(1);
      fillTheHeap();
      Thread.sleep(1500);
      cache = null;
      System.out.println("flushed " + spanwise.flush(Duration.ofSeconds(30)));
    }

    private static void fillTheHeap() {
      try {
        while (true) {
          cache = new Object[] {cache, new byte[BLOCK_BYTES]};
        }
      } catch (OutOfMemoryError full) {
        for (int i = 0; i < BLOCKS_LEFT_FREE; i++) {
          cache = (Object[]) cache[0];
        }
      }
    }

    private Program() {}
  }

  @Test
  void bothSinksKeepWhatTheyHaveUntilThereIsRoomToSendIt() throws Exception {
    Map<String, String> variables =
        Map.of("OTEL_EXPORTER_OTLP_ENDPOINT", otlp.url(), "OTEL_BSP_SCHEDULE_DELAY", "1s");

    assertThat(run(Program.class, variables)).contains("flushed true");
    // A request whose answer found no room is sent again.
    assertThat(sentry.events().stream().distinct()).hasSize(10);
    assertThat(sentry.spans().stream().distinct()).hasSize(10);
    assertThat(otlp.spans()).hasSizeGreaterThanOrEqualTo(10);
  }
}
