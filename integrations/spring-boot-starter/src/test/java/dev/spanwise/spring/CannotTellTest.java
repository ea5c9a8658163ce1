package dev.spanwise.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.Spanwise;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.testing.OffAndOn;
import dev.spanwise.spring.fixtures.App;
import dev.spanwise.spring.internal.async.ExecutorCases;
import dev.spanwise.spring.internal.client.ClientCases;
import jakarta.servlet.http.HttpServletRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.AuthorizationFilter;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestTemplate;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** One application without Actuator runs twice, with the starter off and on. */
@SuppressWarnings({"deprecation", "removal"}) // applications still use RestTemplate
class CannotTellTest {
  private static App off;
  private static App on;
  private static OffAndOn<App> both;

  @Configuration(proxyBeanMethods = false)
  @EnableAutoConfiguration
  @EnableAsync
  @Import({Door.class, Later.class})
  static class Host {
    final List<Class<?>> securitysClasses = new CopyOnWriteArrayList<>();
    final AtomicInteger searches = new AtomicInteger();

    @Bean
    SecurityFilterChain security(HttpSecurity http) throws Exception {
      return http.authorizeHttpRequests(rules -> rules.anyRequest().permitAll())
          .httpBasic(Customizer.withDefaults())
          .with(new Curious(securitysClasses), Customizer.withDefaults())
          .build();
    }

    @Bean
    HandlerMapping counting() {
      return request -> {
        searches.incrementAndGet();
        return null;
      };
    }

    @Bean
    @Scope(value = "request", proxyMode = ScopedProxyMode.TARGET_CLASS)
    RestTemplate perRequest() {
      return new RestTemplate();
    }
  }

  static class Curious extends AbstractHttpConfigurer<Curious, HttpSecurity> {
    private final List<Class<?>> seen;

    Curious(List<Class<?>> seen) {
      this.seen = seen;
    }

    @Override
    public void configure(HttpSecurity http) {
      seen.add(http.getSharedObject(AuthenticationManager.class).getClass());
    }
  }

  @RestController
  static class Door {
    @GetMapping("/door")
    String door(HttpServletRequest request) {
      return request.getScheme() + " " + request.getServerName() + " " + request.getRemoteAddr();
    }
  }

  static class Later {
    @Async
    CompletableFuture<String> fail() {
      throw new IllegalStateException("late");
    }
  }

  @BeforeAll
  static void start() {
    String noFallback = "spring.web.resources.add-mappings=false";
    off = new App(Host.class, App.Beside.NOTHING, noFallback, "spanwise.enabled=false");
    on =
        new App(
            Host.class,
            App.Beside.NOTHING,
            noFallback,
            "management.observations.key-values.zone=b",
            "management.tracing.baggage.remote-fields=x-shop-region",
            "management.tracing.baggage.correlation.fields=x-shop-region",
            "otel.instrumentation.http.known-methods=GET,POST,PROPFIND");
    both =
        OffAndOn.of(
            scenario -> scenario.with(off),
            scenario -> Spans.runInSpan("caller", span -> scenario.with(on)),
            () -> on.bean(Spanwise.class).stats().started());
  }

  @AfterAll
  static void stop() {
    on.close();
    off.close();
  }

  @Nested
  class Executors extends ExecutorCases {
    Executors() {
      super(on, CannotTellTest.both);
    }
  }

  @Nested
  class Clients extends ClientCases {
    Clients() {
      super(on, CannotTellTest.both);
    }
  }

  @Test
  void securityHasItsOwnObjects() throws Exception {
    List<String> seen =
        both.assertSame(
            (app, notes) -> {
              notes.add("shared", app.bean(Host.class).securitysClasses);
              for (Object filter : app.bean(SecurityFilterChain.class).getFilters()) {
                notes.add("filter", filter.getClass());
                if (filter instanceof AuthorizationFilter rules) {
                  notes.add("rules", rules.getAuthorizationManager().getClass());
                }
              }
            });

    assertThat(seen.get(0)).endsWith(".ProviderManager]");
  }

  @Test
  void dispatcherShowsItsOwnMappingsAndAsksEachOnce() throws Exception {
    both.assertSame(
        (app, notes) -> {
          app.bean(Host.class).searches.set(0);
          notes.add("status", app.get("/nowhere").statusCode());
          notes.add("searches", app.bean(Host.class).searches);
          List<Class<?>> mappings = new ArrayList<>();
          for (HandlerMapping mapping : app.bean(DispatcherServlet.class).getHandlerMappings()) {
            mappings.add(mapping.getClass());
          }
          notes.add("mappings", mappings.toString().replaceAll("\\$\\$Lambda[^,]*", ""));
        });
  }

  @Test
  void adapterCanBeSetUpAnewAfterTheFirstRequest() throws Exception {
    List<String> seen =
        both.assertSame(
            (app, notes) -> {
              RequestMappingHandlerAdapter adapter = app.bean(RequestMappingHandlerAdapter.class);
              notes.add("first", app.get("/door").statusCode());
              adapter.setSupportedMethods("POST");
              notes.add("then", app.get("/door").statusCode());
              adapter.setSupportedMethods();
            });

    assertThat(seen).containsExactly("first: 200", "then: 405");
  }

  @Test
  void asyncMethodCompletesTheSameWay() throws Exception {
    both.assertSame(
        (app, notes) -> {
          CompletableFuture<String> result = app.bean(Later.class).fail();
          notes.add("class", result.getClass());
          notes.result("result", result::join);
        });
  }

  @Test
  void applicationsOwnIdsComeBackToTheMdc() {
    MDC.put("spanId", "step-3");
    MDC.put("x-shop-region", "home");
    try {
      Spans.runInSpan(
          "call",
          span -> assertThat(MDC.get("spanId")).isEqualTo(span.getSpanContext().getSpanId()));

      assertThat(MDC.getCopyOfContextMap())
          .containsOnlyKeys("spanId", "x-shop-region")
          .containsEntry("spanId", "step-3");
    } finally {
      MDC.clear();
    }
  }

  @Test
  void rootHasBootsKeyValuesAndTrustsNoProxyByItself() throws Exception {
    on.reset();

    on.get("/door", "X-Forwarded-For", "203.0.113.9");

    assertThat(on.attributes("GET /door"))
        .containsEntry("zone", "b")
        .containsEntry("client.address", "127.0.0.1");
  }
}
