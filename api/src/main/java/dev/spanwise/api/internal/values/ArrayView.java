package dev.spanwise.api.internal.values;

import java.lang.reflect.Array;
import java.util.AbstractList;

/** Shows an array of any element type as a list. */
public final class ArrayView extends AbstractList<Object> {
  private final Object array;

  public ArrayView(Object array) {
    this.array = array;
  }

  @Override
  public Object get(int index) {
    return Array.get(array, index);
  }

  @Override
  public int size() {
    return Array.getLength(array);
  }
}
