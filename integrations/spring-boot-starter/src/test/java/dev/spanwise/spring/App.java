package dev.spanwise.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import dev.spanwise.Spanwise;
import dev.spanwise.TraceStats;
import dev.spanwise.lifecycle.testing.Trees;
import dev.spanwise.testkit.internal.Collected;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.stream.Collectors;
import org.apache.catalina.startup.Tomcat;
import org.slf4j.LoggerFactory;
import org.slf4j.bridge.SLF4JBridgeHandler;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;

/** A running Boot application and what it exports. It uses only what both lines of Boot have. */
public final class App implements AutoCloseable {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final List<String> BRIDGE =
      List.of(
          "actuate.autoconfigure.tracing.OpenTelemetryTracingAutoConfiguration",
          "micrometer.tracing.opentelemetry.autoconfigure.OpenTelemetryTracingAutoConfiguration");
  private static final List<String> ACTUATOR =
      List.of(
          "actuate.autoconfigure.observation.ObservationAutoConfiguration",
          "actuate.autoconfigure.observation.web.client.HttpClientObservationsAutoConfiguration",
          "actuate.autoconfigure.observation.web.servlet.WebMvcObservationAutoConfiguration",
          "actuate.autoconfigure.scheduling.ScheduledTasksObservabilityAutoConfiguration",
          "micrometer.observation.autoconfigure.ObservationAutoConfiguration",
          "micrometer.observation.autoconfigure.ScheduledTasksObservationAutoConfiguration",
          "restclient.autoconfigure.RestClientObservationAutoConfiguration",
          "restclient.autoconfigure.RestTemplateObservationAutoConfiguration",
          "webmvc.autoconfigure.WebMvcObservationAutoConfiguration");
  private static final List<String> UNUSED =
      List.of(
          "autoconfigure.batch.BatchAutoConfiguration",
          "autoconfigure.jdbc.DataSourceAutoConfiguration");

  /** What the application has beside the starter. */
  public enum Beside {
    NOTHING,
    ACTUATOR,
    BRIDGE
  }

  public final ConfigurableApplicationContext context;
  private final Collected exported = new Collected();
  private final List<ILoggingEvent> logs = new CopyOnWriteArrayList<>();
  private final AppenderBase<ILoggingEvent> appender =
      new AppenderBase<>() {
        @Override
        protected void append(ILoggingEvent event) {
          event.prepareForDeferredProcessing();
          logs.add(event);
        }
      };

  public App(Class<?> source, Beside beside, String... properties) {
    context =
        builder(source, beside, properties)
            .initializers(
                (GenericApplicationContext starting) -> {
                  starting.registerBean(Collected.class, () -> exported);
                  appender.start();
                  rootLogger().addAppender(appender);
                })
            .run();
  }

  public static App withoutServer(Class<?> source, Beside beside, String... properties) {
    String[] all = Arrays.copyOf(properties, properties.length + 1);
    all[properties.length] = "spring.main.web-application-type=none";
    return new App(source, beside, all);
  }

  static SpringApplicationBuilder builder(Class<?> source, Beside beside, String... properties) {
    List<String> excluded = new ArrayList<>(UNUSED);
    excluded.addAll(beside == Beside.BRIDGE ? List.of() : BRIDGE);
    excluded.addAll(beside == Beside.NOTHING ? ACTUATOR : List.of());
    return new SpringApplicationBuilder(source)
        .properties(
            "server.address=127.0.0.1",
            "server.port=0",
            "spring.main.banner-mode=off",
            excluded.stream()
                .map(name -> "org.springframework.boot." + name)
                .collect(Collectors.joining(",", "spring.autoconfigure.exclude=", "")))
        .properties(properties);
  }

  private static ch.qos.logback.classic.Logger rootLogger() {
    return (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("ROOT");
  }

  public <T> T bean(Class<T> type) {
    return context.getBean(type);
  }

  /** Forgets the spans and log lines so far. */
  public void reset() {
    spans().clear();
    logs.clear();
    // Closing any application takes away the bridge through which Tomcat logs.
    if (!SLF4JBridgeHandler.isInstalled()) {
      SLF4JBridgeHandler.install();
    }
  }

  public HttpResponse<String> get(String path, String... headers) throws Exception {
    return send("GET", path, headers);
  }

  public HttpResponse<String> send(String method, String path, String... headers) throws Exception {
    return sendTo(context.getEnvironment().getProperty("local.server.port"), method, path, headers);
  }

  static HttpResponse<String> sendTo(String port, String method, String path, String... headers)
      throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .method(method, HttpRequest.BodyPublishers.noBody());
    if (headers.length > 0) {
      request.headers(headers);
    }
    return CLIENT.send(
        request.build(), HttpResponse.BodyHandlers.ofString(StandardCharsets.ISO_8859_1));
  }

  /** Returns the exported spans, once every span that was started has been exported or dropped. */
  public List<SpanData> spans() {
    context.getBeanProvider(Spanwise.class).ifAvailable(App::awaitRest);
    return exported.spans();
  }

  private static void awaitRest(Spanwise engine) {
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(5))
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(
            () -> {
              engine.flush();
              TraceStats stats = engine.stats();
              long dropped = stats.dropped().values().stream().mapToLong(Long::longValue).sum();
              assertThat(stats.exported() + dropped).as("%s", stats).isEqualTo(stats.started());
            });
  }

  public List<SpanData> exportedSoFar() {
    return exported.spans();
  }

  public String tree() {
    return Trees.draw(spans());
  }

  /** Returns the tree without the spans of Spring Security's own observations. */
  public String phases() {
    return Trees.draw(
        spans().stream()
            .filter(span -> !span.getName().matches("auth(orize|enticate) .*"))
            .toList());
  }

  public SpanData span(String name) {
    return Trees.named(name, spans());
  }

  public Map<String, Object> attributes(String spanName) {
    return Trees.attributesOf(span(spanName));
  }

  /** Returns the MDC of each log line that starts with a text. */
  public List<Map<String, String>> logged(String start) {
    return logs.stream()
        .filter(event -> event.getFormattedMessage().startsWith(start))
        .map(ILoggingEvent::getMDCPropertyMap)
        .toList();
  }

  /** Returns what Spanwise has said since the start. */
  public List<String> warnings() {
    return logs.stream()
        .filter(event -> event.getLoggerName().equals("dev.spanwise"))
        .map(ILoggingEvent::getFormattedMessage)
        .toList();
  }

  /** Runs a task on a thread of Tomcat's, outside any request. */
  String onTomcatsThread(Callable<String> task) throws Exception {
    Object server = context.getClass().getMethod("getWebServer").invoke(context);
    Tomcat tomcat = (Tomcat) server.getClass().getMethod("getTomcat").invoke(server);
    FutureTask<String> result = new FutureTask<>(task);
    tomcat.getConnector().getProtocolHandler().getExecutor().execute(result);
    return result.get();
  }

  @Override
  public void close() {
    rootLogger().detachAppender(appender);
    context.close();
  }
}
