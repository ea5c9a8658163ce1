package dev.spanwise.spring;

import dev.spanwise.api.Spans;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import java.net.URI;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.scheduling.annotation.Async;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;

/** Handlers that hand work on: to another service, another thread or an observation. */
@RestController
@SuppressWarnings({"deprecation", "removal"}) // applications still use RestTemplate
class Calls {
  private static final Logger log = LoggerFactory.getLogger(Calls.class);

  private final ApplicationContext context;

  Calls(ApplicationContext context) {
    this.context = context;
  }

  @GetMapping("/call/{client}")
  String call(@PathVariable String client, @RequestParam URI url) throws Exception {
    return switch (client) {
      case "builder" ->
          context
              .getBean(RestClient.Builder.class)
              .build()
              .get()
              .uri(url)
              .retrieve()
              .body(String.class);
      case "client" ->
          context.getBean(RestClient.class).get().uri(url).retrieve().body(String.class);
      case "template" -> context.getBean(RestTemplate.class).getForObject(url, String.class);
      default -> {
        Object builder = context.getBean("restTemplateBuilder");
        RestTemplate built = (RestTemplate) builder.getClass().getMethod("build").invoke(builder);
        yield built.getForObject(url, String.class);
      }
    };
  }

  @GetMapping("/async")
  String async() {
    CompletableFuture.runAsync(
            () -> Spans.startSpan("task").end(), context.getBean("pool", Executor.class))
        .join();
    return context.getBean(Worker.class).work().join();
  }

  @GetMapping("/observed")
  void observed() {
    ObservationRegistry registry = context.getBean(ObservationRegistry.class);
    Observation.createNotStarted("price", registry)
        .lowCardinalityKeyValue("currency", "EUR")
        .observe(() -> Spans.startSpan("lookup").end());
  }

  static class Worker {
    @Async
    CompletableFuture<String> work() {
      log.info("Working");
      return CompletableFuture.completedFuture(
          Spans.inSpan("work", span -> Thread.currentThread().getName()));
    }
  }

  @Configuration(proxyBeanMethods = false)
  static class Clients {
    @Bean
    RestClient client() {
      return RestClient.create();
    }

    @Bean
    RestTemplate template() {
      return new RestTemplate();
    }

    @Bean
    SimpleAsyncTaskExecutor pool() {
      SimpleAsyncTaskExecutor pool = new SimpleAsyncTaskExecutor();
      pool.setTaskDecorator(task -> () -> Spans.runInSpan("decorator", span -> task.run()));
      return pool;
    }
  }
}
