package dev.spanwise.spring.internal.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.lifecycle.testing.OffAndOn;
import dev.spanwise.spring.fixtures.App;
import dev.spanwise.spring.fixtures.Cases;
import dev.spanwise.spring.fixtures.Upstream;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.api.baggage.BaggageBuilder;
import io.opentelemetry.context.Scope;
import io.opentelemetry.sdk.trace.data.SpanData;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.RequestEntity;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.ClientHttpRequestFactory;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestTemplate;

/** What the trace adds to a call leaves the application's headers and client as they were. */
@SuppressWarnings({"deprecation", "removal"}) // applications still use RestTemplate
public abstract class ClientCases extends Cases {
  private static final String CALLERS = "00-" + "1".repeat(32) + "-" + "2".repeat(16) + "-01";
  private static final ClientHttpRequestFactory HTTP = new JdkClientHttpRequestFactory();

  private final OffAndOn<App> both;
  private Upstream upstream;

  /** The places where an application writes a header. */
  enum Way {
    CLIENT,
    CLIENT_INTERCEPTOR,
    TEMPLATE,
    TEMPLATE_WITH_BODY,
    TEMPLATE_CALLBACK,
    TEMPLATE_INTERCEPTOR
  }

  protected ClientCases(App app, OffAndOn<App> both) {
    super(app);
    this.both = both;
  }

  @BeforeEach
  void startUpstream() {
    upstream = new Upstream();
  }

  @AfterEach
  void stopUpstream() {
    upstream.close();
  }

  @SuppressWarnings("unchecked")
  private static <T> T asBean(App host, T client) {
    return (T) host.context.getAutowireCapableBeanFactory().initializeBean(client, "client");
  }

  private void send(App host, Way way, String name, String value) {
    Consumer<HttpHeaders> write = headers -> headers.add(name, value);
    ClientHttpRequestInterceptor writing =
        (request, body, next) -> {
          write.accept(request.getHeaders());
          return next.execute(request, body);
        };
    URI url = URI.create(upstream.url());
    RestClient.Builder client = asBean(host, RestClient.builder().requestFactory(HTTP));
    RestTemplate template = asBean(host, new RestTemplate(HTTP));
    switch (way) {
      case CLIENT -> client.build().get().uri(url).headers(write).retrieve().toBodilessEntity();
      case CLIENT_INTERCEPTOR ->
          client.requestInterceptor(writing).build().get().uri(url).retrieve().toBodilessEntity();
      case TEMPLATE -> template.exchange(RequestEntity.get(url).headers(write).build(), Void.class);
      case TEMPLATE_WITH_BODY ->
          template.exchange(RequestEntity.post(url).headers(write).body("text"), Void.class);
      case TEMPLATE_CALLBACK ->
          template.execute(url, HttpMethod.GET, call -> call.getHeaders().set(name, value), null);
      case TEMPLATE_INTERCEPTOR -> {
        template.getInterceptors().add(writing);
        template.getForEntity(url, Void.class);
      }
    }
  }

  private void sendWithBaggage(Map<String, String> members, Way way, String name, String value) {
    BaggageBuilder baggage = Baggage.builder();
    members.forEach(baggage::put);
    try (Scope ignored = baggage.build().makeCurrent()) {
      send(app, way, name, value);
    }
  }

  @ParameterizedTest
  @EnumSource
  void copiedTraceparentGivesWayToTheClientSpans(Way way) {
    send(app, way, "Traceparent", CALLERS);

    SpanData call = app.spans().get(0);
    assertThat(upstream.header("traceparent"))
        .singleElement()
        .asString()
        .startsWith("00-" + call.getTraceId() + "-" + call.getSpanId());
  }

  @ParameterizedTest
  @EnumSource
  void baggageIsJoinedAndTheApplicationWinsAKey(Way way) {
    sendWithBaggage(Map.of("tenant", "acme", "route", "red"), way, "Baggage", "route=blue;ttl=3");

    assertThat(upstream.header("baggage")).containsExactly("route=blue;ttl=3,tenant=acme");
  }

  @ParameterizedTest
  @EnumSource
  void headerOfARemoteFieldStaysTheApplications(Way way) {
    sendWithBaggage(Map.of("x-shop-region", "north"), way, "X-Shop-Region", "south");

    assertThat(upstream.header("x-shop-region")).containsExactly("south");
  }

  @ParameterizedTest
  @EnumSource
  void headerOfARemoteFieldKeepsAPartThatEqualsTheTraces(Way way) {
    sendWithBaggage(Map.of("x-shop-region", "north"), way, "X-Shop-Region", "north, south");

    assertThat(upstream.header("x-shop-region")).containsExactly("north, south");
  }

  @Test
  void fullBaggageHeaderIsSentAsItIs() {
    String full =
        IntStream.range(0, 64).mapToObj(i -> "k" + i + "=v").collect(Collectors.joining(","));

    sendWithBaggage(Map.of("tenant", "acme"), Way.TEMPLATE, "baggage", full);

    assertThat(upstream.header("baggage")).containsExactly(full);
  }

  @Test
  void remoteFieldThatIsNoHeaderValueDoesNotFailTheCall() {
    sendWithBaggage(Map.of("x-shop-region", "a\r\nb"), Way.CLIENT, "accept", "*/*");

    assertThat(upstream.traceparents).hasSize(1);
    assertThat(upstream.header("x-shop-region")).isEmpty();
  }

  @Test
  void ownHeadersArriveAsTheyWereWritten() throws Exception {
    both.assertSame(
        (host, notes) -> {
          for (Way way : Way.values()) {
            for (String name : List.of("baggage", "tracestate", "x-shop-region", "x-own")) {
              send(host, way, name, "a=1 ,  b=\"2");
              notes.add(way + " " + name, upstream.header(name));
            }
          }
        });
  }

  @Test
  void templateKeepsItsPartsAndItsRequestEndsReadOnly() throws Exception {
    both.assertSame(
        (host, notes) -> {
          RestTemplate template = asBean(host, new RestTemplate(HTTP));
          ClientHttpRequest[] sent = new ClientHttpRequest[1];
          template.execute(upstream.url(), HttpMethod.GET, request -> sent[0] = request, null);
          notes.add("same factory", template.getRequestFactory() == HTTP);
          notes.add("interceptors", template.getInterceptors());
          notes.add("request", sent[0].getClass());
          notes.outcome("late header", () -> sent[0].getHeaders().add("late", "1"));
          notes.outcome(
              "failure", () -> template.getForEntity(upstream.url() + "/down", String.class));
        });
  }

  @ParameterizedTest
  @CsvSource({
    "GET,http://my_service:8080/x,GET,my_service,8080",
    "GET,HTTPS://user:pw@my_service/x,GET,my_service,443",
    "PROPFIND,http://[::1]:81/x,PROPFIND,::1,81",
    "PURGE,http://shop.test/x,HTTP,shop.test,80",
    "DELETE,http://shop.test:/x,HTTP,shop.test,80"
  })
  void clientSpanNamesItsServerAndOnlyKnownMethods(
      String method, URI url, String name, String host, long port) {
    ClientHttpRequestInterceptor toUpstream =
        (request, body, next) ->
            HTTP.createRequest(URI.create(upstream.url()), HttpMethod.GET).execute();
    RestClient client =
        asBean(
            app, RestClient.builder().requestFactory(HTTP).requestInterceptor(toUpstream).build());

    client.method(HttpMethod.valueOf(method)).uri(url).retrieve().toBodilessEntity();

    Map<String, Object> attributes = app.attributes(name);
    assertThat(attributes)
        .containsEntry("server.address", host)
        .containsEntry("server.port", port)
        .containsEntry("http.request.method", name.equals("HTTP") ? "_OTHER" : method);
    assertThat(attributes.get("http.request.method_original"))
        .isEqualTo(name.equals("HTTP") ? method : null);
  }
}
