package dev.spanwise.ai.internal.capture;

import static dev.spanwise.ai.internal.values.Reflection.call;
import static java.util.Objects.requireNonNull;

import dev.spanwise.ai.internal.values.RawJson;
import dev.spanwise.ai.internal.values.Reflection;
import java.util.AbstractCollection;
import java.util.AbstractMap;
import java.util.Collection;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads the trees of Jackson 2 and 3, Gson, JSON-P and org.json by reflection, since the
 * application chooses the library and its version.
 */
public final class JsonTrees {
  private enum Library {
    JACKSON,
    GSON,
    JSON_P,
    ORG_JSON,
    NONE
  }

  private static final ClassValue<Library> LIBRARIES =
      new ClassValue<>() {
        @Override
        protected Library computeValue(Class<?> type) {
          if (Reflection.isA(type, "tools.jackson.databind.JsonNode")
              || Reflection.isA(type, "com.fasterxml.jackson.databind.JsonNode")) {
            return Library.JACKSON;
          } else if (Reflection.isA(type, "com.google.gson.JsonElement")) {
            return Library.GSON;
          } else if (Reflection.isA(type, "jakarta.json.JsonValue")) {
            return Library.JSON_P;
          }
          return type.getName().startsWith("org.json.JSON") ? Library.ORG_JSON : Library.NONE;
        }
      };

  private JsonTrees() {}

  static boolean isTree(Object value) {
    return !Beans.isPlatform(value.getClass()) && LIBRARIES.get(value.getClass()) != Library.NONE;
  }

  static @Nullable Object unwrap(Object node) throws ReflectiveOperationException {
    return switch (LIBRARIES.get(node.getClass())) {
      case JACKSON -> jackson(node);
      case GSON -> gson(node);
      // JSON-P's objects and arrays are maps and lists, so only its scalars come here.
      case JSON_P, ORG_JSON, NONE -> new RawJson(node.toString());
    };
  }

  private static @Nullable Object jackson(Object node) throws ReflectiveOperationException {
    return switch (String.valueOf(call(node, "getNodeType"))) {
      case "OBJECT" -> members(call(node, "properties"));
      case "ARRAY" -> items(node);
      case "STRING" ->
          call(node, Reflection.has(node, "stringValue") ? "stringValue" : "textValue");
      case "NUMBER" -> call(node, "numberValue");
      case "BOOLEAN" -> call(node, "booleanValue");
      case "BINARY" -> call(node, "binaryValue");
      case "POJO" -> call(node, "getPojo");
      default -> null;
    };
  }

  private static @Nullable Object gson(Object node) throws ReflectiveOperationException {
    if (node instanceof Iterable) {
      return items(node);
    } else if (Reflection.has(node, "entrySet")) {
      return members(call(node, "entrySet"));
    }
    boolean text = Reflection.has(node, "isString") && Boolean.TRUE.equals(call(node, "isString"));
    return text ? call(node, "getAsString") : new RawJson(node.toString());
  }

  @SuppressWarnings("unchecked") // both libraries give a set of named nodes
  private static Map<String, Object> members(@Nullable Object entries) {
    Set<Map.Entry<String, Object>> members =
        (Set<Map.Entry<String, Object>>) requireNonNull(entries);
    return new AbstractMap<>() {
      @Override
      public Set<Entry<String, Object>> entrySet() {
        return members;
      }
    };
  }

  @SuppressWarnings("unchecked") // only read
  private static Collection<Object> items(Object node) throws ReflectiveOperationException {
    int size = (Integer) requireNonNull(call(node, "size"));
    return new AbstractCollection<>() {
      @Override
      public Iterator<Object> iterator() {
        return ((Iterable<Object>) node).iterator();
      }

      @Override
      public int size() {
        return size;
      }
    };
  }
}
