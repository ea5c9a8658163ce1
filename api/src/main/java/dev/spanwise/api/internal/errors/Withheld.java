package dev.spanwise.api.internal.errors;

import io.opentelemetry.api.common.AttributeKey;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.common.AttributesBuilder;
import io.opentelemetry.api.trace.Span;
import io.opentelemetry.api.trace.SpanContext;
import java.lang.ref.WeakReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides which exceptions are recorded with a notice in place of their messages, because those may
 * hold an AI's prompts or replies. The decision holds for all that wraps, causes or quotes such an
 * exception, on whatever span. Until a policy is set, each question costs one read of a field.
 */
public final class Withheld {
  public static final String NOTICE = "[content withheld]";

  private static final List<AttributeKey<String>> TEXTS_OF_AN_EVENT =
      List.of(
          AttributeKey.stringKey("exception.message"),
          AttributeKey.stringKey("exception.stacktrace"));

  /** What the AI module knows. */
  public interface Policy {
    boolean isInForce();

    /** Returns whether an exception's message is content, though nobody has marked it. */
    boolean holdsContent(Throwable thrown);

    /** Returns {@link #NOTICE}, followed by whatever these exceptions say that is not content. */
    String noticeFor(List<Throwable> linked);
  }

  /** Weak, since the policy's class loader may be shorter-lived than this one. */
  private static volatile @Nullable WeakReference<Policy> policy;

  private static final WeakNotes<String> MARKED = new WeakNotes<>();
  private static final Quotes QUOTES = new Quotes();

  private Withheld() {}

  /** Follows a policy for as long as the caller holds it. */
  public static void follow(Policy given) {
    policy = new WeakReference<>(given);
  }

  private static @Nullable Policy policyInForce() {
    WeakReference<Policy> reference = policy;
    Policy known = reference == null ? null : reference.get();
    return known != null && known.isInForce() ? known : null;
  }

  /** Withholds the messages of an exception that has failed this span, if a policy is in force. */
  public static void mark(Throwable thrown, Span span) {
    Policy rules = policyInForce();
    if (rules != null) {
      List<Throwable> linked = Throwables.linkedTo(thrown);
      remember(linked, rules.noticeFor(linked), span.getSpanContext());
    }
  }

  /** Returns what stands for each message of an exception on this span, or null to show them. */
  public static @Nullable String noticeFor(Throwable thrown, Span span) {
    Policy rules = policyInForce();
    if (rules == null) {
      return null;
    }
    List<Throwable> linked = Throwables.linkedTo(thrown);
    SpanContext ids = span.getSpanContext();
    String notice = ownNotice(linked, rules);
    for (int i = 0; notice == null && i < linked.size(); i++) {
      String message = Throwables.messageOf(linked.get(i));
      notice = message == null ? null : QUOTES.noticeFor(ids.getTraceId(), message);
    }
    if (notice != null) {
      remember(linked, notice, ids);
    }
    return notice;
  }

  /** Returns a status description, or a notice if it quotes what the span's trace has withheld. */
  public static String unlessQuoting(String text, Span span) {
    if (text.isEmpty() || policyInForce() == null) {
      return text;
    }
    String notice = QUOTES.noticeFor(span.getSpanContext().getTraceId(), text);
    return notice == null ? text : notice;
  }

  /** The same for the attributes that a caller gives an exception event. */
  public static Attributes unlessQuoting(Attributes given, Span span) {
    if (given.isEmpty() || policyInForce() == null) {
      return given;
    }
    AttributesBuilder safe = given.toBuilder();
    for (AttributeKey<String> key : TEXTS_OF_AN_EVENT) {
      String text = given.get(key);
      if (text != null) {
        safe.put(key, unlessQuoting(text, span));
      }
    }
    return safe.build();
  }

  private static @Nullable String ownNotice(List<Throwable> linked, Policy rules) {
    for (Throwable link : linked) {
      List<String> marks = marksOf(link);
      if (!marks.isEmpty()) {
        return marks.get(0);
      }
    }
    boolean tooManyToTell = linked.size() == Throwables.MAX_LINKED;
    return tooManyToTell || linked.stream().anyMatch(rules::holdsContent)
        ? rules.noticeFor(linked)
        : null;
  }

  private static List<String> marksOf(Throwable thrown) {
    return MARKED.find(System.identityHashCode(thrown), owner -> owner == thrown);
  }

  private static void remember(List<Throwable> linked, String notice, SpanContext ids) {
    for (Throwable link : linked) {
      if (marksOf(link).isEmpty()) {
        MARKED.add(link, System.identityHashCode(link), notice);
      }
      String message = Throwables.messageOf(link);
      if (message != null && ids.isValid() && !onlyRepeatsItsCause(link, message)) {
        QUOTES.add(ids.getTraceId(), message, notice);
      }
    }
  }

  /** Such a message adds only a class's name, by which unrelated errors would seem to quote it. */
  private static boolean onlyRepeatsItsCause(Throwable thrown, String message) {
    Throwable cause = Throwables.causeOf(thrown);
    String repeated = cause == null ? null : Throwables.messageOf(cause);
    return cause != null
        && message.equals(cause.getClass().getName() + (repeated == null ? "" : ": " + repeated));
  }
}
