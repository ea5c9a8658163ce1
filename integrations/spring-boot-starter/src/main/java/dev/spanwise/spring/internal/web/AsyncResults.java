package dev.spanwise.spring.internal.web;

import dev.spanwise.lifecycle.Phase;
import io.opentelemetry.context.Scope;
import jakarta.servlet.http.HttpServletRequest;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.async.CallableProcessingInterceptor;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.WebAsyncTask;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

/** Keeps a handler's phase open until its result arrives, and active while its task runs. */
final class AsyncResults implements CallableProcessingInterceptor {
  private final Phase handler;
  private @Nullable Scope scope;

  private AsyncResults(Phase handler) {
    this.handler = handler;
  }

  static boolean isPending(Object result, ReactiveAdapterRegistry reactive) {
    return result instanceof Callable
        || result instanceof WebAsyncTask
        || result instanceof DeferredResult
        || result instanceof CompletionStage
        || result instanceof ResponseBodyEmitter
        || result instanceof StreamingResponseBody
        || reactive.getAdapter(result.getClass()) != null;
  }

  static void keepOpen(RequestTrace trace, HttpServletRequest request, Phase handler) {

    trace.awaitResultOf(handler);
    WebAsyncUtils.getAsyncManager(request)
        .registerCallableInterceptor(AsyncResults.class, new AsyncResults(handler));
  }

  @Override
  public <T> void preProcess(NativeWebRequest request, Callable<T> task) {
    scope = handler.makeCurrent();
  }

  @Override
  public <T> void postProcess(NativeWebRequest request, Callable<T> task, @Nullable Object result) {
    if (scope != null) {
      scope.close();
      scope = null;
    }
  }
}
