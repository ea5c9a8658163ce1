package dev.spanwise.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.spring.fixtures.App;
import dev.spanwise.spring.fixtures.Upstream;
import dev.spanwise.spring.internal.EngineAutoConfiguration;
import dev.spanwise.spring.internal.async.AsyncAutoConfiguration;
import dev.spanwise.spring.internal.async.Carried;
import dev.spanwise.spring.internal.observation.ObservationAutoConfiguration;
import io.micrometer.observation.ObservationRegistry;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.ObservationAuthenticationManager;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configuration.EnableWebSecurity;
import org.springframework.security.config.observation.SecurityObservationSettings;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.client.RestClient;

/** Applications that work without the starter, and that its wiring could break. */
public class GuestTest {
  @Configuration(proxyBeanMethods = false)
  @ImportAutoConfiguration({
    EngineAutoConfiguration.class,
    ObservationAutoConfiguration.class,
    AsyncAutoConfiguration.class
  })
  public static class Starter {}

  private static App start(Class<?> source) {
    return App.withoutServer(source, App.Beside.NOTHING);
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
  @EnableWebSecurity
  @Import(Starter.class)
  static class Secured {
    Class<?> manager;

    @Bean
    UserDetailsService users() {
      return new InMemoryUserDetailsManager();
    }

    @Bean
    SecurityFilterChain chain(HttpSecurity http) throws Exception {
      SecurityFilterChain chain = http.build();
      manager = http.getSharedObject(AuthenticationManager.class).getClass();
      return chain;
    }
  }

  @Import(Secured.class)
  static class WithIdleRegistry {
    @Bean
    ObservationRegistry registry() {
      return ObservationRegistry.create();
    }
  }

  @Import(Secured.class)
  static class WithSecuritySpans {
    @Bean
    SecurityObservationSettings observations() {
      return SecurityObservationSettings.withDefaults().build();
    }
  }

  @Test
  void securityWrapsItsManagerOnlyIfTheApplicationAsks() {
    try (App idle = start(WithIdleRegistry.class);
        App asking = start(WithSecuritySpans.class)) {
      assertThat(idle.bean(Secured.class).manager).isEqualTo(ProviderManager.class);
      assertThat(asking.bean(Secured.class).manager)
          .isEqualTo(ObservationAuthenticationManager.class);
    }
  }

  @Test
  void wrappedFutureCanBeCancelledByAPoolThatShutsDown() {
    FutureTask<String> partition = new FutureTask<>(() -> "done");
    ThreadPoolTaskExecutor pool = new ThreadPoolTaskExecutor();
    pool.initialize();
    pool.execute(new FutureTask<>(new CompletableFuture<>()::get));
    pool.execute(Carried.of(partition));

    pool.shutdown();

    assertThat(partition).isCancelled();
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
