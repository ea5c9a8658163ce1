package dev.spanwise.spring.internal.logs;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.spring.internal.settings.OnEnabled;
import dev.spanwise.spring.internal.settings.Releases;
import dev.spanwise.spring.internal.support.Contain;
import io.opentelemetry.context.ContextStorage;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.boot.context.event.ApplicationEnvironmentPreparedEvent;
import org.springframework.boot.context.event.ApplicationPreparedEvent;
import org.springframework.boot.context.event.ApplicationStartedEvent;
import org.springframework.boot.context.event.SpringApplicationEvent;
import org.springframework.boot.context.logging.LoggingApplicationListener;
import org.springframework.context.ApplicationListener;
import org.springframework.core.Ordered;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.util.ClassUtils;

/** Puts the active span's ids in SLF4J's MDC, under the keys that Boot's log pattern prints. */
public final class LogCorrelation implements ApplicationListener<SpringApplicationEvent>, Ordered {
  private static final boolean HAS_SLF4J =
      ClassUtils.isPresent("org.slf4j.MDC", LogCorrelation.class.getClassLoader());
  private static final AtomicBoolean REQUESTED = new AtomicBoolean();

  /** Those of each running application, newest first. A process has one storage for them all. */
  private static final Deque<MdcKeys> KEYS = new ConcurrentLinkedDeque<>();

  private static volatile boolean wrapped;

  public LogCorrelation() {}

  /** Starts to fill the MDC for an application, and returns what stops that. */
  public static Runnable start(ConfigurableEnvironment environment) {
    MdcKeys keys = new MdcKeys(environment);
    KEYS.addFirst(keys);
    return () -> KEYS.remove(keys);
  }

  @Override
  public int getOrder() {
    return LoggingApplicationListener.DEFAULT_ORDER - 1;
  }

  @Override
  public void onApplicationEvent(SpringApplicationEvent event) {
    if (event instanceof ApplicationPreparedEvent prepared) {
      // Boot before 2.7 does not look at the starter's conditions, which would give the warning.
      OnEnabled.isOn(prepared.getApplicationContext().getEnvironment());
    } else if (HAS_SLF4J && isAccepted(event)) {
      Contain.run("Putting trace ids in log lines", () -> correlate(event));
    }
  }

  private static boolean isAccepted(SpringApplicationEvent event) {
    return event instanceof ApplicationEnvironmentPreparedEvent prepared
        ? Releases.areAccepted(prepared.getEnvironment())
        : Releases.areSupported() || REQUESTED.get();
  }

  private static void correlate(SpringApplicationEvent event) {
    if (REQUESTED.compareAndSet(false, true)) {
      // At the first event, since the storage takes wrappers only until its first use.
      ContextStorage.addWrapper(
          storage -> {
            wrapped = true;
            return new MdcStorage(storage, KEYS::peekFirst);
          });
    }
    if (event instanceof ApplicationEnvironmentPreparedEvent prepared) {
      new LogPattern(prepared.getEnvironment()).addIds();
    } else if (event instanceof ApplicationStartedEvent && !KEYS.isEmpty() && !isWrapped()) {
      Log.SHARED.warnOnce(
          "log-correlation",
          "Log lines will not carry trace ids, because OpenTelemetry's Context was used before"
              + " SpringApplication.run. Start no tracing ahead of the application.");
    }
  }

  private static boolean isWrapped() {
    ContextStorage.get();
    return wrapped;
  }
}
