package dev.spanwise.spring.internal.web;

import java.util.stream.Collectors;
import org.springframework.validation.BindException;
import org.springframework.validation.FieldError;
import org.springframework.validation.ObjectError;

/**
 * Stands on spans for a {@link BindException}, whose message quotes each rejected value. Its name
 * is their {@code exception.type}, so it stays in this package.
 */
final class InvalidInput extends RuntimeException {
  private static final long serialVersionUID = 1L;
  private static final int MAX_NAMED = 20;

  private final transient BindException original;

  InvalidInput(BindException original) {
    super(
        original.getAllErrors().stream()
            .limit(MAX_NAMED)
            .map(InvalidInput::describe)
            .collect(Collectors.joining(", ", "Invalid value for ", "")));
    this.original = original;
    setStackTrace(original.getStackTrace());
  }

  @SuppressWarnings("ReferenceEquality")
  boolean standsFor(BindException error) {
    return original == error;
  }

  private static String describe(ObjectError error) {
    String field = error instanceof FieldError named ? "." + named.getField() : "";
    return error.getObjectName() + field + " (" + error.getCode() + ")";
  }
}
