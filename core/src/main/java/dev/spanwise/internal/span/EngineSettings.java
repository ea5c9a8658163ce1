package dev.spanwise.internal.span;

import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.data.ExceptionCopy;
import dev.spanwise.internal.data.Limits;
import dev.spanwise.internal.data.LocalTrace;
import dev.spanwise.internal.data.Rewrite;
import dev.spanwise.internal.data.ServiceResource;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.data.TraceDirectory;
import dev.spanwise.internal.sampling.HeadSampler;
import dev.spanwise.internal.sampling.SpanRule;
import io.opentelemetry.context.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What an engine is made of. Filled in once, before the engine is made. */
public final class EngineSettings {
  public final Log log;
  public final Limits limits;
  public final ServiceResource resource;
  public final Rewrite redaction;
  public final FailedEnds failedEnds = new FailedEnds();
  public final TraceDirectory directory = new TraceDirectory();
  public HeadSampler sampler = HeadSampler.DEFAULT;
  public @Nullable Processors processors;
  public final List<SpanRule> hidden = new ArrayList<>();
  public final List<SpanRule> dropped = new ArrayList<>();

  /** Told of each new local trace, sampled or not, with the context that it starts in. */
  public @Nullable BiConsumer<LocalTrace, Context> onNewTrace;

  /**
   * Told of each span that recorded, sampled or not, on the thread that ends it. Must not throw.
   */
  public @Nullable Consumer<SpanRecord> onEnd;

  /** Copies each recorded exception onto its event. */
  public ExceptionCopy.@Nullable Maker exceptionCopier;

  /** Told of the engine before it starts any span. */
  public @Nullable Consumer<Engine> onBuilt;

  /** Whether spans that the sampler turns down still record, though they are never exported. */
  public boolean recordsUnsampled;

  public EngineSettings(Log log, Limits limits, ServiceResource resource, Rewrite redaction) {
    this.log = log;
    this.limits = limits;
    this.resource = resource;
    this.redaction = redaction;
  }
}
