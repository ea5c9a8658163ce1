package dev.spanwise.sentry.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Span;
import dev.spanwise.api.Spans;
import dev.spanwise.sentry.fixtures.FakeSentry;
import dev.spanwise.sentry.fixtures.WithSentry;
import dev.spanwise.testing.ChildJvm;
import dev.spanwise.testing.ScarceHeap;
import io.opentelemetry.api.trace.StatusCode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class FullHeapTest extends WithSentry {
  private static Spanwise startWithFailedJobs() {
    Spanwise spanwise = Spanwise.start();
    for (int i = 0; i < 10; i++) {
      Span job = Spans.startSpan("job");
      job.recordException(new IllegalStateException("job " + i));
      job.setStatus(StatusCode.ERROR);
      job.end();
    }
    return spanwise;
  }

  /** Its first spans fall due while there is too little heap to set up the classes that send. */
  static final class Program {
    public static void main(String[] args) throws InterruptedException {
      Spanwise spanwise = startWithFailedJobs();
      Thread.sleep(1);
      ScarceHeap.leave(128 << 10);
      Thread.sleep(1500);
      ScarceHeap.release();
      System.out.println("flushed " + spanwise.flush(Duration.ofSeconds(30)));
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

  /** Has room for a request, but not for all that the first one sets up. */
  static final class NearlyEnough {
    public static void main(String[] args) {
      Spanwise spanwise = startWithFailedJobs();
      ScarceHeap.leave(2 << 20);
      spanwise.flush(Duration.ofSeconds(1));
      System.out.println("room again");
      ScarceHeap.release();
      System.out.println("flushed " + spanwise.flush(Duration.ofSeconds(30)));
    }

    private NearlyEnough() {}
  }

  @Test
  void theFirstRequestLoadsNothingOfTheJdksUntilItHasRoomForAll() throws Exception {
    Map<String, String> variables =
        Map.of(
            "SENTRY_DSN", FakeSentry.dsn(sentry.port()),
            "OTEL_EXPORTER_OTLP_ENDPOINT", otlp.url(),
            "OTEL_BSP_SCHEDULE_DELAY", "600s");
    List<String> options = List.of("-XX:+UseSerialGC", "-Xmx32m", "-Xlog:class+load");
    String[] shared = {"java.time.format.DateTimeFormatter ", "sun.net.spi.DefaultProxySelector "};

    String output = ChildJvm.bare(variables, options, NearlyEnough.class).assertSuccess();

    List<String> parts = List.of(output.split("room again", 2));
    assertThat(shared).noneMatch(parts.get(0)::contains).allMatch(parts.get(1)::contains);
    assertThat(output.lines().filter(line -> line.startsWith("flushed")))
        .containsExactly("flushed true");
  }
}
