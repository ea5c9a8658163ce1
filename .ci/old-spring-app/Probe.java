package probe;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.concurrent.CompletableFuture;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestTemplate;

/** Calls itself once and exits. It uses only what every Boot since 2.6 has. */
@SpringBootApplication
@EnableAsync
@EnableScheduling
public class Probe {
  public static void main(String[] args) {
    try (ConfigurableApplicationContext context = SpringApplication.run(Probe.class, args)) {
      String port = context.getEnvironment().getProperty("local.server.port");
      String url = "http://127.0.0.1:" + port + "/ping";
      System.out.println("answer " + context.getBean(RestTemplate.class).getForObject(url, String.class));
    }
  }

  @Bean
  RestTemplate template() {
    return new RestTemplate();
  }

  @Bean
  ThreadPoolTaskExecutor taskExecutor() {
    return new ThreadPoolTaskExecutor();
  }

  @Bean
  MeterRegistry meters() {
    return new SimpleMeterRegistry();
  }

  @Bean
  SecurityFilterChain security(HttpSecurity http) throws Exception {
    SecurityFilterChain chain = http.build();
    ProviderManager.class.cast(http.getSharedObject(AuthenticationManager.class));
    return chain;
  }

  @Scheduled(fixedDelay = 60_000)
  void tick() {}

  @RestController
  static class Ping {
    @GetMapping("/ping")
    @Async
    public CompletableFuture<String> ping() {
      return CompletableFuture.completedFuture("pong");
    }
  }
}
