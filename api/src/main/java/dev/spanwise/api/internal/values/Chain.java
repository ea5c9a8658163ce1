package dev.spanwise.api.internal.values;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An immutable list that grows in constant time, for options that are copied at each call. */
public final class Chain<E> {
  private static final Chain<?> EMPTY = new Chain<>(null, null, 0);

  private final @Nullable Chain<E> earlier;
  private final @Nullable E last;
  private final int size;

  private Chain(@Nullable Chain<E> earlier, @Nullable E last, int size) {
    this.earlier = earlier;
    this.last = last;
    this.size = size;
  }

  @SuppressWarnings("unchecked") // it holds nothing
  public static <E> Chain<E> empty() {
    return (Chain<E>) EMPTY;
  }

  /** Leaves null out. */
  public Chain<E> plus(@Nullable E element) {
    return element == null ? this : new Chain<>(this, element, size + 1);
  }

  public Chain<E> plusAll(E @Nullable [] elements) {
    Chain<E> all = this;
    for (int i = 0; elements != null && i < elements.length; i++) {
      all = all.plus(elements[i]);
    }
    return all;
  }

  public int size() {
    return size;
  }

  public List<E> toList() {
    if (size == 0) {
      return List.of();
    }
    List<E> list = new ArrayList<>(size);
    for (Chain<E> link = this; link.earlier != null; link = link.earlier) {
      list.add(link.last);
    }
    Collections.reverse(list);
    return list;
  }
}
