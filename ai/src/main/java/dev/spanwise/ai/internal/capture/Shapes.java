package dev.spanwise.ai.internal.capture;

import dev.spanwise.ai.ModelMessage;
import dev.spanwise.ai.internal.values.Notes;
import dev.spanwise.ai.internal.values.RawJson;
import dev.spanwise.ai.internal.values.Reflection;
import dev.spanwise.api.internal.errors.Failures;
import dev.spanwise.api.internal.errors.Throwables;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.api.internal.values.ArrayView;
import dev.spanwise.internal.redact.Redactor;
import java.lang.reflect.InvocationTargetException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.security.PrivateKey;
import java.util.Collection;
import java.util.Collections;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.LongAdder;
import javax.crypto.SecretKey;
import org.jspecify.annotations.Nullable;

/** Says what an object is to JSON, without copying it, consuming it or waiting for it. */
public final class Shapes {
  private static final int MAX_WRAPPERS = 8;

  private Shapes() {}

  /**
   * Returns null, a {@code Boolean}, {@code Number}, {@code CharSequence}, {@code Map} or {@code
   * Collection}.
   */
  public static @Nullable Object of(@Nullable Object value, Insides insides)
      throws ReflectiveOperationException {
    for (int i = 0; i < MAX_WRAPPERS; i++) {
      if (value == null || isShape(value)) {
        return value;
      }
      value = unwrap(value, insides);
    }
    return "[Circular]";
  }

  /** Returns the mark for a value that threw when it was read. */
  public static String unreadable(Throwable fault) {
    Throwable cause =
        fault instanceof InvocationTargetException && fault.getCause() != null
            ? fault.getCause()
            : fault;
    Log.SHARED.contained("Reading a value for a typed span", cause);
    return "[Unreadable: " + cause.getClass().getSimpleName() + "]";
  }

  /** Returns whether reading an object of this class could consume it or wait for it. */
  static boolean isStream(Class<?> type) {
    return AutoCloseable.class.isAssignableFrom(type)
        || Iterator.class.isAssignableFrom(type)
        || Enumeration.class.isAssignableFrom(type)
        || Future.class.isAssignableFrom(type)
        || CompletionStage.class.isAssignableFrom(type)
        || Flow.Publisher.class.isAssignableFrom(type)
        || Reflection.isA(type, "org.reactivestreams.Publisher");
  }

  static String streamNote(Class<?> type) {
    return "[Stream: " + type.getName() + "]";
  }

  private static boolean isShape(Object value) {
    return value instanceof String
        || value instanceof Boolean
        || value instanceof Integer
        || value instanceof Long
        || value instanceof Double
        || value instanceof Map
        || value instanceof Collection
        || value instanceof CharSequence
        || value instanceof Float
        || value instanceof Short
        || value instanceof Byte
        || value.getClass() == BigDecimal.class
        || value.getClass() == BigInteger.class;
  }

  private static @Nullable Object unwrap(Object value, Insides insides)
      throws ReflectiveOperationException {
    if (value instanceof ModelMessage message) {
      return insides.membersOf(message);

    } else if (value instanceof RawJson raw) {
      return raw.value();
    } else if (value instanceof Enum<?> constant) {
      return constant.name();
    } else if (value instanceof byte[] bytes) {
      return Notes.binary(null, bytes.length);
    } else if (value instanceof ByteBuffer buffer) {
      return Notes.binary(null, buffer.remaining());
    } else if (value instanceof char[] characters) {
      return "[" + characters.length + " characters]"; // the usual home of a password
    } else if (value instanceof PrivateKey || value instanceof SecretKey) {
      return Redactor.MASK; // its getters or its text may give the key away
    } else if (value.getClass().isArray()) {
      return new ArrayView(value);
    } else if (value instanceof Optional<?> optional) {
      return optional.orElse(null);
    } else if (value instanceof OptionalInt optional) {
      return optional.isPresent() ? optional.getAsInt() : null;
    } else if (value instanceof OptionalLong optional) {
      return optional.isPresent() ? optional.getAsLong() : null;
    } else if (value instanceof OptionalDouble optional) {
      return optional.isPresent() ? optional.getAsDouble() : null;
    } else if (value instanceof AtomicReference<?> reference) {
      return reference.get();
    } else if (value instanceof AtomicBoolean flag) {
      return flag.get();
    } else if (value instanceof AtomicInteger
        || value instanceof AtomicLong
        || value instanceof LongAdder) {
      return ((Number) value).longValue();
    } else if (value instanceof Number number) {
      return number.doubleValue();
    } else if (value instanceof Map.Entry<?, ?> entry) {
      return Collections.singletonMap(entry.getKey(), entry.getValue());
    } else if (value instanceof Throwable thrown) {
      return describe(thrown);
    }
    return JsonTrees.isTree(value) ? JsonTrees.unwrap(value) : Beans.unwrap(value);
  }

  private static Map<String, Object> describe(Throwable thrown) {
    Map<String, Object> members = new LinkedHashMap<>();
    members.put("name", thrown.getClass().getName());
    members.put("message", Failures.describe(thrown));
    Throwable cause = Throwables.causeOf(thrown);
    if (cause != null) {
      members.put("cause", cause);
    }
    return members;
  }
}
