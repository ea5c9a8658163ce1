package dev.spanwise.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.spring.internal.EngineAutoConfiguration;
import dev.spanwise.spring.internal.async.AsyncAutoConfiguration;
import dev.spanwise.spring.internal.observation.ObservationAutoConfiguration;
import io.micrometer.observation.ObservationRegistry;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.PriorityBlockingQueue;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.web.client.RestClient;

/** Applications that work without the starter, and that its wiring could break. */
class GuestTest {
  @Configuration(proxyBeanMethods = false)
  @ImportAutoConfiguration({
    EngineAutoConfiguration.class,
    ObservationAutoConfiguration.class,
    AsyncAutoConfiguration.class
  })
  static class Starter {}

  private static App start(Class<?> source) {
    return new App(source, App.Beside.NOTHING, "spring.main.web-application-type=none");
  }

  record Ranked(int rank, List<Integer> ran) implements Runnable, Comparable<Ranked> {
    @Override
    public void run() {
      ran.add(rank);
    }

    @Override
    public int compareTo(Ranked other) {
      return Integer.compare(rank, other.rank);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @Import(Starter.class)
  static class Pools {
    final List<Runnable> refused = new CopyOnWriteArrayList<>();

    @Bean
    ThreadPoolTaskExecutor ranking() {
      ThreadPoolTaskExecutor pool =
          new ThreadPoolTaskExecutor() {
            private static final long serialVersionUID = 1L;

            @Override
            protected BlockingQueue<Runnable> createQueue(int capacity) {
              return new PriorityBlockingQueue<>();
            }
          };
      pool.setWaitForTasksToCompleteOnShutdown(true);
      pool.setAwaitTerminationSeconds(30);
      return pool;
    }

    @Bean
    ThreadPoolTaskExecutor refusing() {
      ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
      pool.setMaxPoolSize(1);
      pool.setQueueCapacity(0);
      pool.setRejectedExecutionHandler((task, executor) -> refused.add(task));
      return pool;
    }
  }

  @Test
  void priorityQueueStillOrdersItsTasks() {
    List<Integer> ran = new CopyOnWriteArrayList<>();
    CompletableFuture<String> gate = new CompletableFuture<>();
    try (App app = start(Pools.class)) {
      ThreadPoolTaskExecutor pool = app.context.getBean("ranking", ThreadPoolTaskExecutor.class);
      try {
        pool.execute(gate::join);
        List.of(3, 1, 2).forEach(rank -> pool.execute(new Ranked(rank, ran)));
      } finally {
        gate.complete("open");
      }
    }

    assertThat(ran).containsExactly(1, 2, 3);
  }

  @Test
  void rejectionHandlerGetsTheApplicationsOwnTask() {
    CompletableFuture<String> gate = new CompletableFuture<>();
    Runnable second = () -> {};
    try (App app = start(Pools.class)) {
      ThreadPoolTaskExecutor pool = app.context.getBean("refusing", ThreadPoolTaskExecutor.class);
      Spans.runInSpan(
          "caller", span -> pool.execute(() -> Spans.runInSpan("task", task -> gate.join())));
      pool.execute(second);
      gate.complete("open");

      assertThat(app.bean(Pools.class).refused).containsExactly(second);
      await().untilAsserted(() -> assertThat(app.tree()).isEqualTo("caller\n  task\n"));
    }
  }

  @Configuration(proxyBeanMethods = false)
  @Import(Starter.class)
  static class RegistryOnClient {
    @Bean
    RestClient client() {
      return RestClient.create();
    }

    @Bean
    ObservationRegistry registry(RestClient usedByAHandler) {
      return ObservationRegistry.create();
    }
  }

  @Test
  void registryMayDependOnAClientThatIsTraced() throws Exception {
    try (App app = start(RegistryOnClient.class);
        Upstream upstream = new Upstream()) {
      app.bean(RestClient.class).get().uri(upstream.url()).retrieve().toBodilessEntity();

      assertThat(app.tree()).isEqualTo("GET\n");
    }
  }

  @Configuration(proxyBeanMethods = false)
  @Import(Starter.class)
  static class TwoEngines {
    @Bean
    OpenTelemetry audit() {
      return OpenTelemetrySdk.builder().build();
    }

    @Bean
    OpenTelemetry usage() {
      return OpenTelemetrySdk.builder().build();
    }
  }

  @Test
  void applicationWithTwoEnginesStartsWithoutTheStarter() {
    try (App app = start(TwoEngines.class)) {
      assertThat(app.context.getBeanNamesForType(OpenTelemetry.class)).hasSize(2);
      assertThat(app.context.getBeanNamesForType(Lifecycle.class)).isEmpty();
    }
  }
}
