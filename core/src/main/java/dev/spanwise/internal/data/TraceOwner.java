package dev.spanwise.internal.data;

/** The engine that made a trace, as far as the trace and its finished spans need it. */
public abstract class TraceOwner {
  public final Limits limits;
  final ServiceResource resource;
  public final TraceDirectory directory;

  protected TraceOwner(Limits limits, ServiceResource resource, TraceDirectory directory) {
    this.limits = limits;
    this.resource = resource;
    this.directory = directory;
  }
}
