package dev.spanwise.spring.internal.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.spring.fixtures.App;
import dev.spanwise.spring.fixtures.Store;
import dev.spanwise.testkit.internal.Collected;
import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.api.trace.SpanKind;
import io.opentelemetry.api.trace.propagation.W3CTraceContextPropagator;
import io.opentelemetry.context.Scope;
import io.opentelemetry.context.propagation.ContextPropagators;
import io.opentelemetry.sdk.OpenTelemetrySdk;
import io.opentelemetry.sdk.trace.SdkTracerProvider;
import io.opentelemetry.sdk.trace.SpanProcessor;
import io.opentelemetry.sdk.trace.data.SpanData;
import io.opentelemetry.sdk.trace.export.SimpleSpanProcessor;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.DelegatingWebMvcConfiguration;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * An application with its own SDK, server span and MVC adapter, where only the filter can serve.
 */
class OwnSetUpTest {
  @Configuration(proxyBeanMethods = false)
  @Import(Store.class)
  static class Own {
    @Bean
    OpenTelemetrySdk sdk(Collected exported) {
      SpanProcessor processor = SimpleSpanProcessor.create(exported);
      return OpenTelemetrySdk.builder()
          .setTracerProvider(SdkTracerProvider.builder().addSpanProcessor(processor).build())
          .setPropagators(ContextPropagators.create(W3CTraceContextPropagator.getInstance()))
          .build();
    }

    @Bean
    FilterRegistrationBean<Filter> serverSpans(OpenTelemetry sdk) {
      FilterRegistrationBean<Filter> registration =
          new FilterRegistrationBean<>(
              (request, response, chain) -> {
                io.opentelemetry.api.trace.Span server =
                    sdk.getTracer("own")
                        .spanBuilder("GET")
                        .setSpanKind(SpanKind.SERVER)
                        .startSpan();
                try (Scope ignored = server.makeCurrent()) {
                  chain.doFilter(request, response);
                } finally {
                  server.end();
                }
              });
      registration.addUrlPatterns("/plain/*");
      registration.setOrder(-1_000);
      return registration;
    }
  }

  @Configuration(proxyBeanMethods = false)
  static class OwnMvc extends DelegatingWebMvcConfiguration {
    @Override
    protected RequestMappingHandlerAdapter createRequestMappingHandlerAdapter() {
      return new RequestMappingHandlerAdapter() {
        @Override
        protected ModelAndView handleInternal(
            HttpServletRequest request, HttpServletResponse response, HandlerMethod method)
            throws Exception {
          response.setHeader("X-Adapter", "own");
          return super.handleInternal(request, response, method);
        }
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @Import({Own.class, OwnMvc.class})
  static class Both {}

  @Test
  void starterUsesWhatTheApplicationHas() throws Exception {
    App app = new App(Both.class, App.Beside.ACTUATOR, "spanwise.filter.order=-999");
    try (app) {
      assertThat(app.context.getBeanNamesForType(OpenTelemetry.class)).containsExactly("sdk");
      assertThat(app.tree()).isEqualTo("open\n");

      app.reset();
      assertThat(app.get("/plain/1").headers().firstValue("X-Adapter")).hasValue("own");
      awaitTree(app, "GET /plain/{id}\n  Handler:/plain/{id}\n  Response:write\n");

      assertThat(app.get("/orders/7").statusCode()).isEqualTo(500);
      SpanData root = app.span("GET /orders/{id}");
      assertThat(Trees.attributesOf(root)).containsEntry("http.response.status_code", 500L);
      assertThat(app.logged("Showing the error page").get(0))
          .containsEntry("traceId", root.getTraceId());
      awaitTree(app, "GET /orders/{id} ERROR\n  Handler:/orders/{id} ERROR +exception\n");

      app.get("/later/future");
      awaitTree(app, "GET /later/future\n  Handler:/later/future\n  Response:write\n");
    }
    assertThat(Trees.draw(app.exportedSoFar())).isEqualTo("close\n");
  }

  private static void awaitTree(App app, String tree) {
    await().untilAsserted(() -> assertThat(app.tree()).isEqualTo(tree));
    app.reset();
  }
}
