package dev.spanwise.ai;

import dev.spanwise.ai.internal.state.Given;
import dev.spanwise.api.internal.support.Log;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The changes that one call makes to a span. Attributes and metadata are merged by key, and input
 * and output are replaced whole. Values are captured when that call's function returns.
 *
 * @param <T> the span type's class
 */
public final class SpanUpdate<T> {
  @Nullable String name;
  @Nullable Object input;
  @Nullable Object output;
  @Nullable Given given;
  boolean cancelled;
  boolean keepOpen;

  private SpanUpdate() {}

  /** Runs the application's function. If it throws, what it changed until then still counts. */
  static <T> SpanUpdate<T> collect(@Nullable Consumer<SpanUpdate<T>> changes) {
    SpanUpdate<T> update = new SpanUpdate<>();
    try {
      if (changes != null) {
        changes.accept(update);
      }
    } catch (Throwable fault) {
      Log.SHARED.contained("Describing a change to a typed span", fault);
    }
    return update;
  }

  /** Renames the span. Null is ignored. */
  public SpanUpdate<T> name(String name) {
    this.name = name;
    return this;
  }

  /** Replaces the input. Null is ignored. */
  public SpanUpdate<T> input(@Nullable Object input) {
    this.input = input;
    return this;
  }

  /** Replaces the output. Null is ignored. */
  public SpanUpdate<T> output(@Nullable Object output) {
    this.output = output;
    return this;
  }

  /** Sets an attribute of this span's type. A null value is ignored. */
  public <V> SpanUpdate<T> attribute(TypedKey<? super T, V> key, @Nullable V value) {
    given = Given.attribute(given, key, value);
    return this;
  }

  /** Sets one entry of the metadata, or removes it if the value is null. */
  public SpanUpdate<T> metadata(String key, @Nullable Object value) {
    given = Given.metadata(given, key, value);
    return this;
  }

  /** Sets an entry of the metadata for each member of a map, record, bean or JSON object. */
  public SpanUpdate<T> metadata(@Nullable Object members) {
    given = Given.allMetadata(given, members);
    return this;
  }

  /** Marks the work as given up by its caller, which is neither a success nor an error. */
  public SpanUpdate<T> cancelled() {
    cancelled = true;
    return this;
  }

  /** Makes {@code error} leave the span open, and give {@code span_updated}. */
  public SpanUpdate<T> keepOpen() {
    keepOpen = true;
    return this;
  }
}
