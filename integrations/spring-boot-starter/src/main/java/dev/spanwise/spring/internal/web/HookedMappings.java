package dev.spanwise.spring.internal.web;

import java.util.AbstractList;
import java.util.Iterator;
import java.util.List;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.HandlerMapping;

/**
 * A dispatcher's mappings, as they were for all who read them, such as Actuator. Only the
 * dispatcher's own search goes through ours, which asks each of them once.
 */
final class HookedMappings extends AbstractList<HandlerMapping> {
  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  private final List<HandlerMapping> own;
  private final List<HandlerMapping> searched;

  HookedMappings(List<HandlerMapping> own, List<HandlerMapping> searched) {
    this.own = own;
    this.searched = searched;
  }

  @Override
  public Iterator<HandlerMapping> iterator() {
    return (STACK.getCallerClass() == DispatcherServlet.class ? searched : own).iterator();
  }

  @Override
  public HandlerMapping get(int index) {
    return own.get(index);
  }

  @Override
  public int size() {
    return own.size();
  }
}
