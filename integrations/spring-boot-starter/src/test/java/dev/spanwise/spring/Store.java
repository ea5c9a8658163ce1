package dev.spanwise.spring;

import dev.spanwise.api.Spans;
import io.micrometer.observation.ObservationPredicate;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.context.Scope;
import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.Environment;
import org.springframework.http.server.observation.ServerRequestObservationContext;
import org.springframework.scheduling.annotation.AsyncConfigurer;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.servlet.AsyncHandlerInterceptor;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.servlet.i18n.LocaleChangeInterceptor;

/** The application under test. Only {@link Calls} and {@link Pages} make spans of their own. */
@Configuration(proxyBeanMethods = false)
@EnableAutoConfiguration
@EnableAsync
@Import({Pages.class, LaterPages.class, Calls.class, Calls.Worker.class, Calls.Clients.class})
class Store implements WebMvcConfigurer, AsyncConfigurer {
  private static final Logger log = LoggerFactory.getLogger(Store.class);

  private final ExecutorService notABean = Executors.newSingleThreadExecutor();

  public static void main(String[] args) {
    Environment environment =
        App.builder(
                Store.class,
                App.Beside.ACTUATOR,
                "server.shutdown=graceful",
                "spring.application.name=store")
            .run(args)
            .getEnvironment();
    System.out.println("port " + environment.getProperty("local.server.port"));
  }

  @PostConstruct
  void open() {
    Spans.startSpan("open").end();
  }

  @PreDestroy
  void close() {
    notABean.shutdown();
    Spans.startSpan("close").end();
  }

  @Override
  public Executor getAsyncExecutor() {
    return notABean;
  }

  @Override
  public void addInterceptors(InterceptorRegistry registry) {
    registry.addInterceptor(new LocaleChangeInterceptor());
    registry.addInterceptor(new Audit()).addPathPatterns("/audited/**");
    registry.addInterceptor(new Guard()).addPathPatterns("/audited/guarded");
    registry.addInterceptor(new Decorator()).addPathPatterns("/audited/guarded", "/audited/page");
    registry.addInterceptor(new Tenant()).addPathPatterns("/tenant");
    registry
        .addInterceptor((HandlerInterceptor) new ProxyFactory(new Decorator()).getProxy())
        .addPathPatterns("/unmeasured");
    registry.addInterceptor(new ErrorPageLog()).addPathPatterns("/error");
  }

  @Bean
  SecurityFilterChain security(HttpSecurity http) throws Exception {
    return http.securityMatcher(request -> request.getServletPath().startsWith("/private/"))
        .authorizeHttpRequests(
            rules ->
                rules
                    .requestMatchers(request -> request.getServletPath().endsWith("/mine"))
                    .authenticated()
                    .anyRequest()
                    .denyAll())
        .httpBasic(Customizer.withDefaults())
        .build();
  }

  @Bean
  ObservationPredicate quietRequests() {
    return (name, observed) ->
        !(observed instanceof ServerRequestObservationContext request
            && request.getCarrier().getHeader("x-quiet") != null);
  }

  @Bean
  RouterFunction<ServerResponse> functions() {
    return RouterFunctions.route()
        .GET("/functions/{id}", request -> ServerResponse.ok().body("called"))
        .build();
  }

  @Bean
  ServletRegistrationBean<HttpServlet> legacy() {
    return new ServletRegistrationBean<>(
        new HttpServlet() {
          @Override
          protected void doGet(HttpServletRequest request, HttpServletResponse response) {}
        },
        "/legacy/*");
  }

  /** A dispatcher that is no bean. It shares the application's controllers. */
  @Bean
  ServletRegistrationBean<DispatcherServlet> second(WebApplicationContext context) {
    ServletRegistrationBean<DispatcherServlet> registration =
        new ServletRegistrationBean<>(new DispatcherServlet(context), "/second/*");
    registration.setName("second");
    return registration;
  }

  static class Audit implements AsyncHandlerInterceptor {
    @Override
    public boolean preHandle(
        HttpServletRequest request, HttpServletResponse response, Object handler) {
      return true;
    }

    @Override
    public void afterConcurrentHandlingStarted(
        HttpServletRequest request, HttpServletResponse response, Object handler) {
      log.info("Went async");
    }

    @Override
    public void afterCompletion(
        HttpServletRequest request,
        HttpServletResponse response,
        Object handler,
        Exception error) {}
  }

  static class Guard implements HandlerInterceptor {
    @Override
    public boolean preHandle(
        HttpServletRequest request, HttpServletResponse response, Object handler) {
      if (request.getParameter("throw") != null) {
        throw new Pages.Conflict();
      }
      response.setStatus(403);
      return false;
    }
  }

  static class Decorator implements HandlerInterceptor {
    @Override
    public void postHandle(
        HttpServletRequest request,
        HttpServletResponse response,
        Object handler,
        ModelAndView view) {
      response.setHeader("X-Decorated", "yes");
    }
  }

  static class Tenant implements HandlerInterceptor {
    @Override
    @SuppressWarnings("MustBeClosedChecker")
    public boolean preHandle(
        HttpServletRequest request, HttpServletResponse response, Object handler) {
      request.setAttribute(
          "scope", Baggage.current().toBuilder().put("tenant", "acme").build().makeCurrent());
      return true;
    }

    @Override
    public void afterCompletion(
        HttpServletRequest request, HttpServletResponse response, Object handler, Exception error) {
      ((Scope) request.getAttribute("scope")).close();
    }
  }

  static class ErrorPageLog implements HandlerInterceptor {
    @Override
    public boolean preHandle(
        HttpServletRequest request, HttpServletResponse response, Object handler) {
      log.info("Showing the error page");
      return true;
    }
  }
}
