package dev.spanwise.ai;

import dev.spanwise.ai.internal.capture.Capture;
import dev.spanwise.ai.internal.capture.Content;
import dev.spanwise.ai.internal.state.CapturedError;
import dev.spanwise.api.Span;
import dev.spanwise.api.internal.errors.Failures;
import dev.spanwise.api.internal.errors.StackTraces;
import dev.spanwise.api.internal.errors.Withheld;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Why a typed span failed. It is immutable: each method returns a changed copy. What a span or a
 * snapshot gives back is redacted, and holds no exception.
 */
public final class ErrorInfo {
  private final Fields fields;

  private ErrorInfo(Fields fields) {
    this.fields = fields;
  }

  /** Returns an error that has only a message. */
  public static ErrorInfo of(String message) {
    Fields fields = new Fields();
    fields.message = message == null ? "" : message;
    return new ErrorInfo(fields);
  }

  /** Returns the error that an exception stands for. */
  public static ErrorInfo of(Throwable thrown) {
    Fields fields = new Fields();
    if (thrown != null) {
      fields.thrown = thrown;
      fields.message = Failures.describe(thrown, null);
      fields.name = thrown.getClass().getName();
    }
    return new ErrorInfo(fields);
  }

  /** Sets a short, stable code, which is sent as {@code error.type}. */
  public ErrorInfo id(@Nullable String id) {
    return with(changed -> changed.id = id);
  }

  /** Sets the part of the system that failed, such as {@code TOOL}. */
  public ErrorInfo domain(@Nullable String domain) {
    return with(changed -> changed.domain = domain);
  }

  /** Sets whose fault it is, such as {@code USER} or {@code THIRD_PARTY}. */
  public ErrorInfo category(@Nullable String category) {
    return with(changed -> changed.category = category);
  }

  /** Sets further facts, which are captured as input is. */
  public ErrorInfo details(@Nullable Object details) {
    return with(changed -> changed.details = details);
  }

  /** Returns the message. */
  public String getMessage() {
    return fields.message;
  }

  /** Returns the name of the exception's class. */
  public @Nullable String getName() {
    return fields.name;
  }

  /** Returns the stack trace, once the error is recorded on a span. */
  public @Nullable String getStack() {
    return fields.stack;
  }

  /** Returns the code. */
  public @Nullable String getId() {
    return fields.id;
  }

  /** Returns the part of the system that failed. */
  public @Nullable String getDomain() {
    return fields.domain;
  }

  /** Returns whose fault it is. */
  public @Nullable String getCategory() {
    return fields.category;
  }

  /** Returns the further facts. */
  public @Nullable Object getDetails() {
    return Content.valueOf(fields.details);
  }

  @Nullable Throwable thrown() {
    return fields.thrown;
  }

  CapturedError captured(Capture capture, Span span) {
    Throwable thrown = fields.thrown;
    String notice = thrown == null ? null : Withheld.noticeFor(thrown, span);
    String message =
        thrown == null || notice == null
            ? Withheld.unlessQuoting(fields.message, span)
            : Failures.describe(thrown, notice);
    ErrorInfo redacted =
        with(
            safe -> {
              safe.message = capture.textUnder("exception.message", message);
              safe.stack =
                  thrown == null
                      ? safe.stack
                      : capture.textUnder("exception.stacktrace", StackTraces.of(thrown, notice));
              safe.id = safe.id == null ? null : capture.text(safe.id);
              safe.domain = safe.domain == null ? null : capture.text(safe.domain);
              safe.category = safe.category == null ? null : capture.text(safe.category);
              safe.details = safe.details == null ? null : capture.small(getDetails());
              safe.thrown = null;
            });
    return new CapturedError(redacted, (Content) redacted.fields.details);
  }

  private ErrorInfo with(Consumer<Fields> change) {
    Fields copy = new Fields();
    copy.message = fields.message;
    copy.name = fields.name;
    copy.stack = fields.stack;
    copy.id = fields.id;
    copy.domain = fields.domain;
    copy.category = fields.category;
    copy.details = fields.details;
    copy.thrown = fields.thrown;
    change.accept(copy);
    return new ErrorInfo(copy);
  }

  @Override
  public String toString() {
    return fields.name == null ? fields.message : fields.name + ": " + fields.message;
  }

  /** Changed only before a final field publishes it. */
  private static final class Fields {
    String message = "";
    @Nullable String name;
    @Nullable String stack;
    @Nullable String id;
    @Nullable String domain;
    @Nullable String category;
    @Nullable Object details;
    @Nullable Throwable thrown;
  }
}
