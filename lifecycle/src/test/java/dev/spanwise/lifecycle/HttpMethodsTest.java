package dev.spanwise.lifecycle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.api.Spans;
import dev.spanwise.api.internal.support.Settings;
import dev.spanwise.lifecycle.internal.conventions.HttpMethods;
import io.opentelemetry.context.Context;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpMethodsTest extends OnStockSdk {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          GET, POST, PROPFIND, | PROPFIND | PROPFIND | PROPFIND |
          GET,POST,PROPFIND    | DELETE   | HTTP     | _OTHER   | DELETE
          GET,POST,PROPFIND    | propfind | HTTP     | _OTHER   | propfind
          GET,GET,HTTP         | PURGE    | HTTP     | _OTHER   | PURGE
          GET                  | _OTHER   | HTTP     | _OTHER   |
          GET                  |          | HTTP     | _OTHER   |
          ,                    | PATCH    | PATCH    | PATCH    |
          GET;POST             | POST     | POST     | POST     |
          GET PROPFIND         | PROPFIND | HTTP     | _OTHER   | PROPFIND
          """)
  void settingReplacesTheListUnlessItIsBad(
      String known, String sent, String name, String method, String original) {
    lifecycle = builder().setting("otel.instrumentation.http.known-methods", known).build();

    lifecycle.startRequest(sent, "", "/files", Context.root()).end(200);

    Map<String, Object> attributes = attributes(name + " <unresolved>");
    assertThat(attributes).containsEntry("http.request.method", method);
    assertThat(attributes.get("http.request.method_original")).isEqualTo(original);
  }

  @Test
  void clientSpanFollowsTheSameRule() {
    HttpMethods methods = HttpMethods.of(Settings.installed());

    Spans.runInSpan("call", span -> methods.describe(span, "PURGE"));
    Spans.runInSpan("call", span -> methods.describe(span, "PUT"));

    assertThat(attributes("HTTP"))
        .isEqualTo(
            Map.of("http.request.method", "_OTHER", "http.request.method_original", "PURGE"));
    assertThat(attributes("PUT")).isEqualTo(Map.of("http.request.method", "PUT"));
  }
}
