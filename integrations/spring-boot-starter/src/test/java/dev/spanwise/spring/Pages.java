package dev.spanwise.spring;

import dev.spanwise.api.Span;
import dev.spanwise.api.SpanOptions;
import dev.spanwise.api.Spans;
import dev.spanwise.lifecycle.Event;
import dev.spanwise.lifecycle.HandlerDescription;
import dev.spanwise.lifecycle.HandlerId;
import dev.spanwise.lifecycle.HandlerLabel;
import dev.spanwise.lifecycle.IgnoreMetric;
import dev.spanwise.lifecycle.IgnoreSpans;
import io.opentelemetry.api.baggage.Baggage;
import io.opentelemetry.context.Context;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.Size;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.View;

@RestController
class Pages {
  private static final Logger log = LoggerFactory.getLogger(Pages.class);

  static final class Conflict extends RuntimeException {
    Conflict() {
      super("conflict");
    }
  }

  record Slow(int millis) {
    public String getValue() throws InterruptedException {
      if (millis < 0) {
        throw new IllegalStateException("unwritable");
      }
      Thread.sleep(millis);
      return "slow";
    }
  }

  @GetMapping("/audited/users/{id}")
  @HandlerDescription("Fetch user by ID")
  @HandlerLabel("Get User")
  @HandlerId("users.get")
  Map<String, Long> getUser(@PathVariable @Min(1) long id) {
    return Map.of("id", id);
  }

  @GetMapping({"/ping", "/audited/guarded", "/private/mine"})
  String ping() {
    return "pong";
  }

  @GetMapping("/plain/{id}")
  String plain(@PathVariable String id) {
    return id;
  }

  record Signup(@Size(min = 12) String password) {}

  @GetMapping("/signup")
  void signUp(@Valid Signup signup) {}

  @GetMapping("/own-id")
  String ownId() {
    MDC.put("traceId", "mine");
    return Spans.inSpan("inner", span -> MDC.get("traceId")) + " " + MDC.get("traceId");
  }

  @GetMapping("/audited/tagged")
  void tagged() {
    Event.current().setAttribute("user.id", "42").setMetricAttribute("plan", "gold");
    Spans.startSpan("db-query").end();
  }

  @GetMapping({"/orders/{id}", "/audited/boom/{id}"})
  String boom(@PathVariable long id) {
    log.info("Looking for the order");
    throw new IllegalStateException("boom");
  }

  @GetMapping("/audited/soft")
  ResponseEntity<Exception> soft() {
    Exception soft = new IllegalStateException("soft");
    soft.setStackTrace(new StackTraceElement[0]);
    return ResponseEntity.internalServerError().body(soft);
  }

  @GetMapping("/audited/conflict")
  String conflict() {
    throw new Conflict();
  }

  @ExceptionHandler(Conflict.class)
  ResponseEntity<String> onConflict() {
    return ResponseEntity.status(409).body("try again");
  }

  @GetMapping("/unsupported")
  String unsupported() {
    throw new UnsupportedOperationException("not yet");
  }

  @ExceptionHandler(UnsupportedOperationException.class)
  ModelAndView onUnsupported() {
    ModelAndView view = page(0);
    view.setStatus(HttpStatus.NOT_IMPLEMENTED);
    return view;
  }

  @GetMapping("/products/{id}")
  ResponseEntity<String> product(@PathVariable long id) {
    return ResponseEntity.notFound().build();
  }

  @GetMapping("/body")
  Slow body(@RequestParam int millis) {
    return new Slow(millis);
  }

  @GetMapping("/audited/page")
  ModelAndView page(@RequestParam int millis) {
    View view =
        (model, request, response) -> response.getWriter().write(new Slow(millis).getValue());
    return new ModelAndView(view);
  }

  @GetMapping("/forward")
  ModelAndView forward() {
    return new ModelAndView("forward:/ping");
  }

  @GetMapping("/audited/ignored")
  @IgnoreSpans
  String ignored() {
    return Spans.inSpan("query", span -> "" + span.getSpanContext().isSampled());
  }

  @GetMapping("/unmeasured")
  @IgnoreMetric
  void unmeasured() {}

  @GetMapping({"/tenant", "/baggage"})
  String tenant() {
    return Baggage.current().getEntryValue("tenant");
  }

  @GetMapping("/leak")
  @SuppressWarnings("MustBeClosedChecker")
  void leak() {
    Span leaked = Spans.startSpan(SpanOptions.named("leaked").inactive());
    Context.root()
        .with(leaked)
        .with(Baggage.builder().put("tenant", "leaked").build())
        .makeCurrent();
    leaked.end();
    throw new Conflict();
  }

  @GetMapping("/log")
  String logs() {
    log.info("Serving");
    return MDC.get("traceId");
  }

  @GetMapping("/sleep")
  String sleeps() throws InterruptedException {
    System.out.println("sleeping");
    Thread.sleep(2_000);
    return "rested";
  }
}
