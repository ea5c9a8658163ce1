package dev.spanwise.spring;

import dev.spanwise.api.Spans;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

/** Handlers whose answer comes from another thread. */
@RestController
class LaterPages {
  private static final Executor LATER =
      CompletableFuture.delayedExecutor(300, TimeUnit.MILLISECONDS);

  private static String load() {
    CompletableFuture.runAsync(() -> {}, LATER).join();
    return Spans.inSpan("load", span -> "loaded");
  }

  @GetMapping("/later/callable")
  Callable<String> callable() {
    return LaterPages::load;
  }

  @GetMapping("/later/stream")
  ResponseEntity<StreamingResponseBody> stream() {
    return ResponseEntity.ok(out -> out.write(load().getBytes(StandardCharsets.UTF_8)));
  }

  @GetMapping("/later/deferred")
  DeferredResult<String> deferred() {
    DeferredResult<String> result = new DeferredResult<>();
    LATER.execute(() -> result.setResult("deferred"));
    return result;
  }

  @GetMapping("/later/future")
  CompletableFuture<String> future() {
    return CompletableFuture.supplyAsync(() -> "future", LATER);
  }

  @GetMapping("/later/events")
  SseEmitter events() throws IOException {
    SseEmitter emitter = new SseEmitter();
    emitter.send("first");
    LATER.execute(emitter::complete);
    return emitter;
  }

  @GetMapping({"/later/done", "/audited/done"})
  CompletableFuture<String> done() {
    return CompletableFuture.completedFuture("done");
  }

  /** Starts its work only when Spring asks for the result, as a reactive type does. */
  @GetMapping("/later/lazy")
  CompletableFuture<String> lazy() {
    return new CompletableFuture<>() {
      @Override
      public <U> CompletableFuture<U> newIncompleteFuture() {
        if (!isDone()) {
          Spans.startSpan("subscribed").end();
          complete("lazy");
        }
        return new CompletableFuture<>();
      }
    };
  }

  @GetMapping("/later/failure")
  Callable<String> failure() {
    return () -> {
      throw new IllegalStateException("late");
    };
  }

  @GetMapping("/later/never")
  DeferredResult<String> never() {
    return new DeferredResult<>(1L);
  }
}
