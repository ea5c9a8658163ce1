package dev.spanwise.ai.internal.state;

import static java.util.Objects.requireNonNull;

import dev.spanwise.ai.AgentRun;
import dev.spanwise.ai.ModelGeneration;
import dev.spanwise.ai.TypedKey;
import dev.spanwise.ai.internal.capture.Capture;
import dev.spanwise.ai.internal.capture.Content;
import dev.spanwise.ai.internal.capture.JsonWriter;
import dev.spanwise.ai.internal.capture.Lazy;
import dev.spanwise.ai.internal.capture.Shapes;
import dev.spanwise.ai.internal.policy.HiddenContent;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Captures what one call gives a span, and then lays it over the span's state. */
public final class Changes {
  /** Each entry is an attribute on the wire, and engines keep 128 of those by default. */
  static final int MAX_METADATA_ENTRIES = 64;

  private final Capture capture;
  private final int hidden;
  private final Map<TypedKey<?, ?>, @Nullable Object> attributes = new LinkedHashMap<>();
  private final Map<String, @Nullable Object> metadata = new LinkedHashMap<>();
  private @Nullable Content input;
  private @Nullable Content output;
  private @Nullable Content requestContext;

  public Changes(Capture capture, int hidden) {
    this.capture = capture;
    this.hidden = hidden;
  }

  public static List<String> joined(List<String> first, List<String> second) {
    Set<String> all = new LinkedHashSet<>(first);
    all.addAll(second);
    return List.copyOf(all);
  }

  public void content(@Nullable Object newInput, @Nullable Object newOutput) {
    input = (hidden & HiddenContent.INPUT) == 0 ? captured(newInput) : null;
    output = (hidden & HiddenContent.OUTPUT) == 0 ? captured(newOutput) : null;
  }

  private @Nullable Content captured(@Nullable Object value) {
    try {
      value = value instanceof Lazy lazy ? lazy.value().get() : value;
    } catch (RuntimeException | LinkageError fault) {
      value = Shapes.unreadable(fault);
    }
    return value == null ? null : capture.content(value);
  }

  public void given(@Nullable Given newest) {
    if (newest == null) {
      return;
    }
    for (Given given : Given.oldestFirst(newest)) {
      if (given.key() instanceof TypedKey<?, ?> key) {
        if ((hidden & HiddenContent.INPUT) == 0 || !key.equals(AgentRun.INSTRUCTIONS)) {
          attributes.put(key, capture.attribute(key, requireNonNull(given.value())));
        }
      } else if (given.key() instanceof String key) {
        putMetadata(key, given.value());
      } else {
        allMetadata(given.value());
      }
    }
  }

  /** Takes the snapshot, and copies the named values from it into the metadata. */
  public void requestContext(@Nullable Object context, List<String> ownKeys) {
    if (context == null) {
      return;
    }
    Content snapshot = capture.content(context);
    if (!snapshot.json.startsWith("{")) {
      snapshot = capture.content(Map.of("value", context));
    }
    requestContext = snapshot.json.equals("{}") ? null : snapshot;
    List<String> paths = joined(capture.settings.contextKeys(), ownKeys);
    if (!paths.isEmpty() && snapshot.value() instanceof Map<?, ?> members) {
      select(members, paths).forEach(this::putMetadata);
    }
  }

  public boolean givesUsage() {
    return attributes.containsKey(AgentRun.USAGE) || attributes.containsKey(ModelGeneration.USAGE);
  }

  public void applyTo(SpanState<?> state) {
    state.attributes = SpanState.merged(state.attributes, attributes);
    state.metadata = limited(SpanState.merged(state.metadata, metadata));
    state.input = input == null ? state.input : input;
    state.output = output == null ? state.output : output;
    state.requestContext = requestContext == null ? state.requestContext : requestContext;
  }

  private void allMetadata(@Nullable Object value) {
    try {
      if (!(Shapes.of(value, capture.insides) instanceof Map<?, ?> members)) {
        putMetadata("value", value);
        return;
      }
      Iterator<? extends Map.Entry<?, ?>> entries = members.entrySet().iterator();
      for (int i = 0; i <= MAX_METADATA_ENTRIES && entries.hasNext(); i++) {
        Map.Entry<?, ?> entry = entries.next();
        putMetadata(String.valueOf(entry.getKey()), entry.getValue());
      }
    } catch (Throwable fault) {
      putMetadata(JsonWriter.TRUNCATED_KEY, Shapes.unreadable(fault));
    }
  }

  private void putMetadata(String key, @Nullable Object value) {
    metadata.put(capture.label(key), value == null ? null : capture.member(key, value));
  }

  private static Map<String, Object> limited(Map<String, Object> metadata) {
    if (metadata.size() <= MAX_METADATA_ENTRIES) {
      return metadata;
    }
    Map<String, Object> first = new LinkedHashMap<>();
    metadata.forEach(
        (key, value) -> {
          if (first.size() < MAX_METADATA_ENTRIES) {
            first.put(key, value);
          }
        });
    first.put(JsonWriter.TRUNCATED_KEY, "more keys omitted");
    return first;
  }

  /** Returns the members that the dotted paths lead to, nested as they were. */
  private static Map<String, Object> select(Map<?, ?> members, List<String> paths) {
    Map<String, Object> selected = new LinkedHashMap<>();
    members.forEach(
        (key, value) -> {
          String prefix = key + ".";
          if (paths.contains(key.toString())) {
            selected.put(key.toString(), value);
          } else if (value instanceof Map<?, ?> inner) {
            List<String> rest =
                paths.stream()
                    .filter(path -> path.startsWith(prefix))
                    .map(path -> path.substring(prefix.length()))
                    .toList();
            Map<String, Object> found = rest.isEmpty() ? Map.of() : select(inner, rest);
            if (!found.isEmpty()) {
              selected.put(key.toString(), found);
            }
          }
        });
    return selected;
  }
}
