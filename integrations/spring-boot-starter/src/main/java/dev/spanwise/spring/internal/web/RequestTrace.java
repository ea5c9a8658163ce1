package dev.spanwise.spring.internal.web;

import static java.util.Objects.requireNonNull;

import dev.spanwise.api.internal.activation.AbstractSpan;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.lifecycle.Event;
import dev.spanwise.lifecycle.Phase;
import io.opentelemetry.context.Scope;
import jakarta.servlet.AsyncEvent;
import jakarta.servlet.AsyncListener;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.validation.BindException;

/**
 * The event of one request, across its passes through the container: the first, those that resume
 * async work, and the error page. It ends once, when the last pass is over and nothing is pending.
 */
final class RequestTrace implements AsyncListener {
  private static final String ATTRIBUTE = RequestTrace.class.getName();

  final Event event;
  final String contextPath;
  private final Requests requests;
  volatile boolean reachedDispatcher;

  /** The open {@code Response:write}, which one callback starts and another ends. */
  private volatile @Nullable Phase write;

  /** The handler whose result is still to come. */
  private volatile @Nullable Phase asyncHandler;

  private volatile @Nullable InvalidInput invalidInput;
  private volatile boolean ended;

  /** What the root says now, or null if the root is not ours to describe. */
  private volatile @Nullable Origin origin;

  private int openPasses; // guarded by this, as are the fields below
  private boolean listening;
  private boolean complete;
  private boolean threw;
  private @Nullable HttpServletResponse response;

  RequestTrace(Event event, String contextPath, Requests requests, @Nullable Origin origin) {
    this.requests = requests;
    this.origin = origin;
    this.event = event;
    this.contextPath = contextPath;
  }

  static @Nullable RequestTrace of(ServletRequest request) {
    return request.getAttribute(ATTRIBUTE) instanceof RequestTrace trace ? trace : null;
  }

  /** Returns the trace of a request whose phases are wanted now. */
  static @Nullable RequestTrace forPhases(ServletRequest request) {
    RequestTrace trace = of(request);
    return trace == null || trace.ended || request.getDispatcherType() == DispatcherType.INCLUDE
        ? null
        : trace;
  }

  /** Returns the request's trace, which the first pass starts. Never throws. */
  static @Nullable RequestTrace findOrStart(HttpServletRequest request, Requests requests) {
    RequestTrace trace = of(request);
    if (trace == null
        && request.getDispatcherType() == DispatcherType.REQUEST
        && requests.observations().allowRequests()) {
      try {
        trace = requests.start(request);
        request.setAttribute(ATTRIBUTE, trace);
      } catch (RuntimeException | LinkageError fault) {
        Log.SHARED.contained("Starting the trace of a request", fault);
      }
    }
    return trace;
  }

  /** Brings the root up to date with what the filters so far have made of the request. */
  void review(HttpServletRequest request) {
    Origin described = origin;
    if (described == null || request.getDispatcherType() != DispatcherType.REQUEST) {
      return;
    }
    Origin seen = Origin.of(request);
    if (!seen.equals(described)) {
      origin = seen;
      seen.describe(event.span());
    }
    if (requests.isDeclined(request) && event.span() instanceof AbstractSpan root) {
      root.dropTrace();
    }
  }

  /** Runs a pass within the trace. A pass within another, as a filter within a valve, nests. */
  void pass(HttpServletRequest request, HttpServletResponse passResponse, Pass work)
      throws IOException, ServletException {
    synchronized (this) {
      openPasses++;
      response = response == null ? passResponse : response;
    }
    Scope scope = event.makeCurrent();
    boolean returned = false;
    try {
      work.run();
      returned = true;
    } catch (Throwable thrown) {
      event.fail(recordable(thrown));
      throw thrown;
    } finally {
      endWrite(null);
      try {
        leave(request, returned);
      } catch (RuntimeException | LinkageError fault) {
        Log.SHARED.contained("Ending the trace of a request", fault);
      }
      scope.close();
    }
  }

  private void leave(HttpServletRequest request, boolean returned) {
    boolean async = request.isAsyncStarted();
    boolean startsListening;
    synchronized (this) {
      threw = !returned;
      openPasses--;
      startsListening = async && !listening;
      listening |= async;
    }
    if (startsListening) {
      request.getAsyncContext().addListener(this);
    }
    endIfOver();
  }

  private void endIfOver() {
    int status;
    synchronized (this) {
      if (ended || openPasses > 0 || (listening && !complete)) {
        return;
      }
      ended = true;
      HttpServletResponse sent = requireNonNull(response);
      // The container turns an exception into a 500 only after the filters have returned.
      status = threw && !listening && !sent.isCommitted() ? 500 : sent.getStatus();
    }
    endAsyncHandler(null);
    event.end(status);
  }

  /** Returns an error as spans get it: without Spring's wrappers, and without rejected values. */
  Throwable recordable(Throwable thrown) {
    Throwable error = thrown;
    for (int depth = 0; depth < 4 && error.getClass() == ServletException.class; depth++) {
      error = Objects.requireNonNullElse(error.getCause(), error);
    }
    if (!(error instanceof BindException rejection)) {
      return error;
    }
    // The same object each time, by which the event knows that it has stored this error.
    InvalidInput known = invalidInput;
    if (known == null || !known.standsFor(rejection)) {
      known = new InvalidInput(rejection);
      invalidInput = known;
    }
    return known;
  }

  void startWrite() {
    if (write == null) {
      write = event.startResponseWrite();
    }
  }

  void endWrite(@Nullable Throwable error) {
    Phase open = write;
    write = null;
    end(open, error);
  }

  void awaitResultOf(Phase handler) {
    asyncHandler = handler;
  }

  /** Spring subscribes to a result after the call, so the handler stays active until this. */
  void detachAsyncHandler() {
    Phase open = asyncHandler;
    if (open != null) {
      open.detach();
    }
  }

  void endAsyncHandler(@Nullable Throwable error) {
    Phase open = asyncHandler;
    asyncHandler = null;
    end(open, error);
  }

  void end(@Nullable Phase phase, @Nullable Throwable error) {
    if (phase != null) {
      if (error != null) {
        phase.fail(recordable(error));
      }
      phase.end();
    }
  }

  @Override
  public void onComplete(AsyncEvent async) {
    synchronized (this) {
      complete = true;
    }
    endIfOver();
  }

  @Override
  public void onStartAsync(AsyncEvent async) {
    async.getAsyncContext().addListener(this);
  }

  @Override
  public void onTimeout(AsyncEvent async) {}

  @Override
  public void onError(AsyncEvent async) {
    if (async.getThrowable() != null) {
      endAsyncHandler(async.getThrowable());
      event.recordException(recordable(async.getThrowable()));
    }
  }

  interface Pass {
    void run() throws IOException, ServletException;
  }
}
