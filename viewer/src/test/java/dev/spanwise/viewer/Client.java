package dev.spanwise.viewer;

import static dev.spanwise.viewer.Samples.traceId;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.opentelemetry.proto.collector.trace.v1.ExportTraceServiceRequest;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Talks to a viewer over HTTP. */
class Client {
  static final JsonMapper MAPPER = new JsonMapper();
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  String url;

  Client(String url) {
    this.url = url;
  }

  static JsonNode json(HttpResponse<byte[]> response) {
    return MAPPER.readTree(response.body());
  }

  static String message(HttpResponse<byte[]> response) {
    return json(response).get("message").asString();
  }

  static String encode(String value) {
    return URLEncoder.encode(value, UTF_8);
  }

  HttpResponse<byte[]> call(String method, String path, byte[] body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + path))
            .timeout(Duration.ofSeconds(60))
            .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
    try {
      return HTTP.send(
          (headers.length == 0 ? request : request.headers(headers)).build(),
          HttpResponse.BodyHandlers.ofByteArray());
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  HttpResponse<byte[]> get(String path, String... headers) {
    return call("GET", path, new byte[0], headers);
  }

  HttpResponse<byte[]> post(String path, ExportTraceServiceRequest request) {
    return call("POST", path, request.toByteArray(), "Content-Type", Exchange.PROTOBUF);
  }

  HttpResponse<byte[]> postJson(String body) {
    return call("POST", "/v1/traces", body.getBytes(UTF_8), "Content-Type", Exchange.JSON);
  }

  void send(ExportTraceServiceRequest request) {
    assertAccepted(post("/v1/traces", request));
  }

  void sendLive(ExportTraceServiceRequest request) {
    assertAccepted(post("/v1/live", request));
  }

  private static void assertAccepted(HttpResponse<byte[]> response) {
    assertThat(new String(response.body(), UTF_8)).isEmpty();
    assertThat(response.statusCode()).isEqualTo(200);
  }

  JsonNode api(String path) {
    HttpResponse<byte[]> response = get("/api" + path);
    assertThat(response.statusCode()).as(() -> message(response)).isEqualTo(200);
    return json(response);
  }

  JsonNode summary(long trace) {
    return api("/traces/" + traceId(trace) + "/summary");
  }

  List<JsonNode> spans(long trace) {
    return api("/traces/" + traceId(trace)).findValues("spans").stream()
        .flatMap(JsonNode::valueStream)
        .toList();
  }

  /** The numbers of the traces that a query finds, in order. */
  List<Integer> find(String query) {
    return api("/traces?" + query)
        .get("traces")
        .valueStream()
        .map(trace -> Integer.parseInt(trace.get("traceId").asString(), 16))
        .toList();
  }
}
