package dev.spanwise.spring;

import static org.assertj.core.api.Assertions.assertThat;

import io.opentelemetry.sdk.trace.data.SpanData;
import java.time.Duration;

/** Tests that run on an application which another class has started. */
abstract class Cases {
  static final String ERROR_PAGE =
      """
        Interceptors:before
          Interceptor:ErrorPageLog before
        Arguments:resolve
        Handler:/error
        Response:write
      """;

  final App app;

  Cases(App app) {
    this.app = app;
    app.reset();
  }

  void expect(String path, int status, String tree) throws Exception {
    app.reset();
    assertThat(app.get(path).statusCode()).isEqualTo(status);
    assertThat(app.phases()).isEqualTo(tree);
  }

  Duration lengthOf(String spanName) {
    SpanData span = app.span(spanName);
    return Duration.ofNanos(span.getEndEpochNanos() - span.getStartEpochNanos());
  }
}
