package dev.spanwise.sentry.internal;

import dev.spanwise.api.internal.source.FirstUse;
import dev.spanwise.internal.config.Plugin;
import dev.spanwise.internal.config.Wiring;
import dev.spanwise.internal.span.EngineSettings;
import dev.spanwise.sentry.internal.errors.ErrorEncoder;
import dev.spanwise.sentry.internal.errors.ErrorQueue;
import dev.spanwise.sentry.internal.errors.FailureWatch;
import dev.spanwise.sentry.internal.exceptions.CopiedChain;
import dev.spanwise.sentry.internal.headers.Caller;
import dev.spanwise.sentry.internal.headers.Sampling;
import dev.spanwise.sentry.internal.headers.SamplingContexts;
import dev.spanwise.sentry.internal.headers.SentryPropagator;
import dev.spanwise.sentry.internal.headers.SentryTrace;
import dev.spanwise.sentry.internal.headers.TraceNotes;
import dev.spanwise.sentry.internal.options.Dsn;
import dev.spanwise.sentry.internal.options.SentryOptions;
import dev.spanwise.sentry.internal.spans.SpanEncoder;
import dev.spanwise.sentry.internal.transport.ClientReports;
import dev.spanwise.sentry.internal.transport.RateLimits;
import dev.spanwise.sentry.internal.transport.Transport;
import io.opentelemetry.context.propagation.TextMapPropagator;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.SplittableRandom;

/** Adds Sentry to an engine whose settings have a DSN. */
public final class SentryPlugin implements Plugin {
  /** For {@code ServiceLoader}. */
  public SentryPlugin() {}

  @Override
  public void configure(Wiring wiring) {
    Dsn dsn = SentryOptions.readDsn(wiring.settings);
    if (dsn == null) {
      return;
    }
    FirstUse.initialise(
        Caller.class,
        SentryTrace.class,
        BigDecimal.class,
        MathContext.class,
        SplittableRandom.class);
    EngineSettings engine = wiring.engine;
    SentryOptions options = new SentryOptions(dsn, wiring.settings, engine.resource.attributes);
    Sampling.Choice sampling = Sampling.choose(wiring.settings, engine.sampler);
    engine.sampler = sampling.sampler();
    SamplingContexts contexts = new SamplingContexts(options, sampling, wiring.redactor);
    int contextBytes = contexts.expectedBytes();
    engine.onNewTrace = (trace, context) -> TraceNotes.begin(trace, context, contextBytes);

    ClientReports reports = new ClientReports(options.sendsClientReports);
    RateLimits limits = new RateLimits();
    ErrorQueue errors = new ErrorQueue(wiring.queueBytes(), limits, reports, engine.log);
    FailureWatch failures = new FailureWatch(options.errorRate, errors, reports, engine.log);
    engine.onEnd = failures::ended;
    engine.exceptionCopier = options.errorRate > 0 ? CopiedChain.maker(wiring.redactor) : null;
    // Errors and the URLs of outgoing calls are read from spans, whether or not those are sent.
    engine.recordsUnsampled = options.errorRate > 0 || options.targets.isRestricted();

    if (!wiring.propagators.isEmpty()) {
      SentryPropagator propagator =
          new SentryPropagator(
              TextMapPropagator.composite(wiring.propagators), options, contexts, engine.log);
      engine.onBuilt = propagator::use;
      wiring.propagators.clear();
      wiring.propagators.add(propagator);
    }
    wiring.sinks.add(
        new SentrySink(
            new Transport(dsn, wiring.settings, wiring.redactor, limits, reports),
            new SpanEncoder(options, wiring.redactor),
            new ErrorEncoder(options, wiring.redactor, engine.redaction),
            contexts,
            errors,
            engine.log));
  }
}
