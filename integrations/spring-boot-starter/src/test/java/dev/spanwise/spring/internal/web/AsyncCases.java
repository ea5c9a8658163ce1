package dev.spanwise.spring.internal.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.spanwise.spring.fixtures.App;
import dev.spanwise.spring.fixtures.Cases;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

abstract class AsyncCases extends Cases {
  AsyncCases(App app) {
    super(app);
  }

  @ParameterizedTest
  @CsvSource({
    "callable,true,true",
    "stream,true,false",
    "deferred,false,true",
    "future,false,true",
    "events,false,false"
  })
  void rootAndHandlerLastUntilTheResult(String kind, boolean loads, boolean writesLater)
      throws Exception {
    String route = "/later/" + kind;
    expect(
        route,
        200,
        "GET %s\n  Handler:%<s\n".formatted(route)
            + (loads ? "    load\n" : "")
            + (writesLater ? "  Response:write\n" : ""));

    assertThat(lengthOf("Handler:" + route)).isGreaterThanOrEqualTo(Duration.ofMillis(300));
    long end = app.span("GET " + route).getEndEpochNanos();
    assertThat(app.spans()).allMatch(span -> span.getEndEpochNanos() <= end);
  }

  @Test
  void interceptorsSeeBothDispatches() throws Exception {
    expect(
        "/audited/done",
        200,
        """
        GET /audited/done
          Interceptors:before
            Interceptor:Audit before
          Handler:/audited/done
          Interceptors:before
            Interceptor:Audit before
          Response:write
          Interceptors:after
            Interceptor:Audit after
        """);
    assertThat(app.logged("Went async")).hasSize(1);
  }

  @Test
  void lateErrorStandsOnTheHandler() throws Exception {
    expect(
        "/later/failure",
        500,
        "GET /later/failure ERROR\n  Handler:/later/failure ERROR +exception\n" + ERROR_PAGE);
    assertThat(app.attributes("GET /later/failure"))
        .containsEntry("http.response.status_code", 500L);
  }

  @Test
  void timeOutEndsTheRootOnce() throws Exception {
    expect(
        "/later/never",
        503,
        "GET /later/never ERROR\n  Handler:/later/never ERROR +exception\n" + ERROR_PAGE);
    assertThat(app.attributes("GET /later/never")).containsEntry("http.response.status_code", 503L);
  }

  @Test
  void workThatStartsOnSubscriptionIsTheHandlers() throws Exception {
    expect(
        "/later/lazy",
        200,
        "GET /later/lazy\n  Handler:/later/lazy\n    subscribed\n  Response:write\n");
  }
}
