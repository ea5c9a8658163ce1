package dev.spanwise.internal.span;

/** The engine that made a trace, as far as the trace and its finished spans need it. */
public abstract class TraceOwner {
  final Limits limits;
  final ServiceResource resource;
  final TraceDirectory directory;

  protected TraceOwner(Limits limits, ServiceResource resource, TraceDirectory directory) {
    this.limits = limits;
    this.resource = resource;
    this.directory = directory;
  }
}
