package dev.spanwise.ai.internal.capture;

import dev.spanwise.ai.internal.values.Reflection;
import dev.spanwise.api.internal.support.Log;
import dev.spanwise.internal.redact.Redactor;
import java.io.IOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads records by their components, and other objects by their public getters and fields. What a
 * class keeps out of its JSON, by {@code @JsonIgnore}, {@code @JsonIgnoreProperties}, write-only
 * access or {@code transient}, stays out of its span. A property is secret by its name in JSON too.
 */
public final class Beans {
  private static final String JACKSON = "com.fasterxml.jackson.annotation.";

  private static final ClassValue<Function<Object, Object>> READERS =
      new ClassValue<>() {
        @Override
        protected Function<Object, Object> computeValue(Class<?> type) {
          return readerOf(type);
        }
      };

  private Beans() {}

  static Object unwrap(Object value) {
    Class<?> type = value.getClass();
    // A reader that is kept on a JDK class would keep our class loader alive for good.
    return (isPlatform(type) ? readerOf(type) : READERS.get(type)).apply(value);
  }

  private static Function<Object, Object> readerOf(Class<?> type) {
    if (Shapes.isStream(type) && !type.isRecord()) {
      return unused -> Shapes.streamNote(type);
    } else if (type.isSynthetic()) {
      return unused -> "[Function]";
    }
    Map<String, AccessibleObject> found = isPlatform(type) ? Map.of() : propertiesOf(type);
    if (found.isEmpty() && !type.isRecord()) {
      return owner -> Objects.requireNonNullElse(owner.toString(), "null");
    }
    Map<String, Property> properties = withoutLeftOut(type, found);
    return owner -> members(owner, properties);
  }

  /** Dates, ids, paths and addresses read best as their text. */
  static boolean isPlatform(Class<?> type) {
    return type.getClassLoader() == null
        || type.getClassLoader() == ClassLoader.getPlatformClassLoader();
  }

  private static Map<String, AccessibleObject> propertiesOf(Class<?> type) {
    Map<String, AccessibleObject> found = type.isRecord() ? new LinkedHashMap<>() : new TreeMap<>();
    if (type.isRecord()) {
      for (RecordComponent component : type.getRecordComponents()) {
        found.put(component.getName(), component.getAccessor());
      }
    } else {
      for (Field field : type.getFields()) {
        if (!Modifier.isStatic(field.getModifiers())) {
          found.put(field.getName(), field);
        }
      }
      for (Method method : type.getMethods()) {
        String name = propertyName(method);
        if (name != null) {
          found.put(name, method);
        }
      }
    }
    return found;
  }

  private static Map<String, Property> withoutLeftOut(
      Class<?> type, Map<String, AccessibleObject> found) {
    Map<String, Property> properties = new LinkedHashMap<>();
    List<String> ignored = ignoredBy(type);
    found.forEach(
        (name, reader) -> {
          Field field = fieldOf(type, name);
          String jsonName = jsonName(reader, field == null ? name : jsonName(field, name));
          boolean kept =
              !ignored.contains(jsonName)
                  && !isLeftOut(reader)
                  && (field == null
                      || !(isLeftOut(field) || Modifier.isTransient(field.getModifiers())));
          if (kept) {
            properties.put(name, new Property(jsonName, reachable(type, reader)));
          }
        });
    return properties;
  }

  /** A getter in a package that its module keeps closed may be declared in an open one too. */
  private static AccessibleObject reachable(Class<?> type, AccessibleObject reader) {
    if (reader.trySetAccessible()) {
      return reader;
    }
    Method declared = reader instanceof Method own ? Reflection.getter(type, own.getName()) : null;
    if (declared != null) {
      return declared;
    }
    String closed = ((java.lang.reflect.Member) reader).getDeclaringClass().getPackageName();
    Log.SHARED.warnOnce(
        "closed-package " + closed,
        "Typed spans cannot read the properties of "
            + type.getName()
            + ". Add \"opens "
            + closed
            + " to dev.spanwise.ai;\" to its module.");
    return reader;
  }

  private static @Nullable String propertyName(Method method) {
    if (Modifier.isStatic(method.getModifiers())
        || method.getParameterCount() > 0
        || method.getReturnType() == void.class
        || method.getDeclaringClass() == Object.class) {
      return null;
    }
    String name = method.getName();
    int prefix =
        name.startsWith("get")
            ? 3
            : name.startsWith("is") && method.getReturnType() == boolean.class ? 2 : 0;
    if (prefix == 0 || name.length() == prefix || !Character.isUpperCase(name.charAt(prefix))) {
      return null;
    }
    boolean acronym = name.length() > prefix + 1 && Character.isUpperCase(name.charAt(prefix + 1));
    return acronym
        ? name.substring(prefix)
        : Character.toLowerCase(name.charAt(prefix)) + name.substring(prefix + 1);
  }

  private static @Nullable Field fieldOf(Class<?> type, String name) {
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      for (Field field : owner.getDeclaredFields()) {
        if (field.getName().equals(name)) {
          return field;
        }
      }
    }
    return null;
  }

  private static boolean isLeftOut(AnnotatedElement element) {
    return Boolean.TRUE.equals(jackson(element, "JsonIgnore", "value"))
        || "WRITE_ONLY".equals(String.valueOf(jackson(element, "JsonProperty", "access")));
  }

  private static String jsonName(AnnotatedElement element, String fallback) {
    return jackson(element, "JsonProperty", "value") instanceof String name && !name.isEmpty()
        ? name
        : fallback;
  }

  private static List<String> ignoredBy(Class<?> type) {
    for (Class<?> owner = type; owner != null; owner = owner.getSuperclass()) {
      if (jackson(owner, "JsonIgnoreProperties", "value") instanceof String[] names) {
        boolean written =
            Boolean.TRUE.equals(jackson(owner, "JsonIgnoreProperties", "allowGetters"));
        return written ? List.of() : List.of(names);
      }
    }
    return List.of();
  }

  /** Returns a member of one of Jackson's annotations, or null if the element lacks it. */
  private static @Nullable Object jackson(AnnotatedElement element, String type, String member) {
    for (Annotation annotation : element.getAnnotations()) {
      if (annotation.annotationType().getName().equals(JACKSON + type)) {
        return Reflection.find(annotation, member);
      }
    }
    return null;
  }

  /** Returns a view that calls a getter only when its value is about to be written. */
  private static Map<String, Object> members(Object owner, Map<String, Property> properties) {
    Set<Map.Entry<String, Object>> entries =
        new AbstractSet<>() {
          @Override
          public Iterator<Map.Entry<String, Object>> iterator() {
            return properties.entrySet().stream()
                .<Map.Entry<String, Object>>map(
                    property -> new Member(property.getKey(), owner, property.getValue()))
                .iterator();
          }

          @Override
          public int size() {
            return properties.size();
          }
        };
    return new AbstractMap<>() {
      @Override
      public Set<Entry<String, Object>> entrySet() {
        return entries;
      }
    };
  }

  private record Property(String jsonName, AccessibleObject reader) {}

  private record Member(String name, Object owner, Property property)
      implements Map.Entry<String, Object> {
    @Override
    public String getKey() {
      return name;
    }

    @Override
    public Object getValue() {
      if (!property.jsonName.equals(name) && Redactor.installed().isSecretName(property.jsonName)) {
        return Redactor.MASK;
      }
      AccessibleObject reader = property.reader;
      try {
        if (!(reader instanceof Method getter)) {
          return ((Field) reader).get(owner);
        } else if (doesIo(getter)) {
          return "[Not read]";
        }
        return getter.invoke(owner);
      } catch (ReflectiveOperationException | LinkageError fault) {
        return Shapes.unreadable(fault);
      }
    }

    /** Such a getter opens or drains something, as {@code getInputStream()} does. */
    private boolean doesIo(Method getter) {
      for (Class<?> thrown : getter.getExceptionTypes()) {
        if (IOException.class.isAssignableFrom(thrown)
            || thrown.getName().equals("java.sql.SQLException")) {
          return true;
        }
      }
      return !owner.getClass().isRecord()
          && AutoCloseable.class.isAssignableFrom(getter.getReturnType());
    }

    @Override
    public Object setValue(Object value) {
      throw new UnsupportedOperationException();
    }
  }
}
