package dev.spanwise.sentry.internal.headers;

import static dev.spanwise.sentry.internal.headers.SamplingContext.ORG_ID;
import static dev.spanwise.sentry.internal.headers.SamplingContext.PUBLIC_KEY;
import static dev.spanwise.sentry.internal.headers.SamplingContext.SAMPLED;
import static dev.spanwise.sentry.internal.headers.SamplingContext.SAMPLE_RAND;
import static dev.spanwise.sentry.internal.headers.SamplingContext.SAMPLE_RATE;
import static dev.spanwise.sentry.internal.headers.SamplingContext.TRACE_ID;
import static java.util.Objects.requireNonNullElse;

import dev.spanwise.internal.data.Ids;
import dev.spanwise.internal.data.LocalTrace;
import dev.spanwise.internal.data.SpanRecord;
import dev.spanwise.internal.redact.Redactor;
import dev.spanwise.internal.sampling.HeadSampler;
import dev.spanwise.sentry.internal.options.SentryOptions;
import dev.spanwise.sentry.internal.spans.Operations;
import io.opentelemetry.api.trace.SpanContext;
import io.opentelemetry.context.Context;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Gives each trace its sampling context: the caller's, or one made when it first leaves. */
public final class SamplingContexts {
  private static final Pattern KEY = Pattern.compile("\\p{XDigit}{32}");
  private static final Pattern UUID =
      Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){4}\\p{XDigit}{8}");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,20}");
  private static final Pattern JSON_NUMBER =
      Pattern.compile("(0|[1-9]\\d*)(\\.\\d+)?([eE]-?\\d+)?");
  private static final String TRANSACTION = "transaction";
  private static final int FIXED_BYTES = 320;

  private final SentryOptions options;
  private final HeadSampler sampler;
  private final double ownRate;
  private final Redactor redactor;

  public SamplingContexts(SentryOptions options, Sampling.Choice sampling, Redactor redactor) {
    this.options = options;
    this.sampler = sampling.sampler();
    this.ownRate = sampling.rate();
    this.redactor = redactor;
  }

  /**
   * Freezes what a caller sent, adding only what Sentry's rules ask of the receiver.
   *
   * @param members taken over
   * @param sampled null if the decision is deferred
   */
  Caller adopt(String traceId, Map<String, String> members, @Nullable Boolean sampled) {
    String rand = members.get(SAMPLE_RAND);
    if (rand == null || !(Sampling.fraction(rand) < 1)) {
      members.remove(SAMPLE_RAND); // a bad one counts as missing
      rand = Sampling.rand(traceId, sampled, Sampling.fraction(members.get(SAMPLE_RATE)));
    } else if (members.size() == 1) {
      return new Caller(traceId, sampled == null, null, rand);
    }
    if (members.isEmpty()) {
      return new Caller(traceId, sampled == null, null, sampled == null ? rand : null);
    }
    members.put(SAMPLE_RAND, rand);
    if (sampled == null && !Double.isNaN(ownRate)) {
      members.put(SAMPLE_RATE, Sampling.format(ownRate));
    }
    return new Caller(traceId, sampled == null, new SamplingContext(members), rand);
  }

  /**
   * Returns about how many bytes a context takes that is made here, with a name of common length.
   */
  public int expectedBytes() {
    String labels = requireNonNullElse(options.release, "") + options.environment;
    return FIXED_BYTES + BaggageHeader.encode(labels).length();
  }

  /** Makes the decision that a caller deferred. */
  boolean samples(Caller caller) {
    return Sampling.fraction(caller.rand()) < sampler.ratio;
  }

  SamplingContext of(LocalTrace trace) {
    TraceNotes notes = TraceNotes.of(trace);
    SamplingContext known = notes.samplingContext;
    if (known != null) {
      return known;
    }
    SpanRecord root = trace.root;
    boolean sampled = root != null && (root.flags & Ids.SAMPLED) != 0;
    SamplingContext made = of(trace.traceId(), notes.caller, trace.parent.isValid(), sampled, root);
    synchronized (notes) {
      known = requireNonNullElse(notes.samplingContext, made);
      notes.samplingContext = known;
      return known;
    }
  }

  /** For a trace that only passes through, with no span here. */
  SamplingContext of(SpanContext ids, Context context) {
    return of(ids.getTraceId(), Caller.in(context, ids.getTraceId()), true, ids.isSampled(), null);
  }

  private SamplingContext of(
      String traceId,
      @Nullable Caller caller,
      boolean continued,
      boolean sampled,
      @Nullable SpanRecord root) {
    if (caller != null && caller.frozen() != null) {
      return caller.frozen();
    }
    boolean inherited = continued && sampler.parentBased && (caller == null || !caller.deferred());
    double rate = inherited || Double.isNaN(ownRate) ? (sampled ? 1 : 0) : ownRate;
    String rand = caller == null ? null : caller.rand();
    Map<String, String> members = new LinkedHashMap<>();
    members.put(TRACE_ID, traceId);
    members.put(PUBLIC_KEY, options.dsn.publicKey);
    members.put(SAMPLE_RATE, Sampling.format(rate));
    members.put(SAMPLE_RAND, rand == null ? Sampling.rand(traceId, sampled, rate) : rand);
    members.put(SAMPLED, Boolean.toString(sampled));
    putIfKnown(members, ORG_ID, options.orgId);
    putIfKnown(members, "release", options.release);
    putIfKnown(members, "environment", options.environment);
    if (root != null && !Operations.nameSource(root).equals(Operations.URL)) {
      putIfKnown(members, TRANSACTION, Operations.segmentName(root, redactor));
    }
    return new SamplingContext(members);
  }

  private static void putIfKnown(Map<String, String> members, String key, @Nullable String value) {
    if (value != null) {
      members.put(key, BaggageHeader.encode(value));
    }
  }

  /**
   * Returns the context for an envelope's header. Sentry discards the spans under one that it
   * cannot read, so ours stands in for whatever a caller left out or got wrong.
   */
  public Map<String, String> forEnvelope(LocalTrace trace) {
    Map<String, String> header = of(trace).decoded();
    header.entrySet().removeIf(member -> !isReadable(member.getKey(), member.getValue()));
    if (header.containsKey(TRANSACTION)) {
      header.remove("segment_name"); // another name for it, and Sentry takes no field twice
    }
    header.replaceAll(this::sendable);
    header.put(TRACE_ID, trace.traceId());
    header.putIfAbsent(PUBLIC_KEY, options.dsn.publicKey);
    header.putIfAbsent(SAMPLE_RATE, "1");
    return header;
  }

  private static boolean isReadable(String key, String value) {
    return switch (key) {
      case PUBLIC_KEY -> KEY.matcher(value).matches();
      case "replay_id" -> KEY.matcher(value).matches() || UUID.matcher(value).matches();
      case "user" -> false; // read as an object, which a baggage header cannot hold
      case ORG_ID -> NUMBER.matcher(value).matches();
      case SAMPLE_RATE, SAMPLE_RAND -> !Double.isNaN(Sampling.fraction(value));
      case SAMPLED -> value.equals("true") || value.equals("false");
      default -> true;
    };
  }

  private String sendable(String key, String value) {
    return switch (key) {
      case SAMPLE_RATE, SAMPLE_RAND ->
          JSON_NUMBER.matcher(value).matches() ? value : Sampling.format(Sampling.fraction(value));
      case PUBLIC_KEY, "replay_id", ORG_ID, SAMPLED -> value;
      default -> redactor.attribute(key, value).toString();
    };
  }
}
