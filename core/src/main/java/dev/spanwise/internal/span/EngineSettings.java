package dev.spanwise.internal.span;

import dev.spanwise.api.internal.Log;
import io.opentelemetry.context.Context;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** What an engine is made of. Filled in once, before the engine is made. */
public final class EngineSettings {
  public final Log log;
  public final Limits limits;
  public final ServiceResource resource;
  public final Rewrite redaction;
  public HeadSampler sampler = HeadSampler.DEFAULT;
  public @Nullable Processors processors;
  public final List<SpanRule> hidden = new ArrayList<>();
  public final List<SpanRule> dropped = new ArrayList<>();

  /** Told of each new local trace, sampled or not, with the context that it starts in. */
  public @Nullable BiConsumer<LocalTrace, Context> onNewTrace;

  public EngineSettings(Log log, Limits limits, ServiceResource resource, Rewrite redaction) {
    this.log = log;
    this.limits = limits;
    this.resource = resource;
    this.redaction = redaction;
  }
}
