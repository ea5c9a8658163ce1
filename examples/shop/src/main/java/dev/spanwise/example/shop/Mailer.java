package dev.spanwise.example.shop;

import dev.spanwise.api.Spans;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Component;

/** Confirms orders after the response has gone. */
@Component
class Mailer {
  private static final Logger log = LoggerFactory.getLogger(Mailer.class);

  @Async
  void confirm(OrderController.NewOrder order) {
    Spans.runInSpan("send confirmation", span -> log.info("Confirmed {}", order));
  }
}
