package dev.spanwise.api.internal.errors;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/**
 * Notes that last as long as the very object that they were attached to. Unlike a {@code
 * WeakHashMap}, this calls no method of that object, and keeps equal objects apart.
 */
final class WeakNotes<V> {
  private final Map<Integer, List<Note<V>>> byHash = new HashMap<>(); // guarded by this
  private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

  synchronized void add(Object owner, int hash, V value) {
    byHash
        .computeIfAbsent(hash, unused -> new ArrayList<>(1))
        .add(new Note<>(owner, hash, value, collected));
  }

  /** Returns the notes under a hash whose owners pass the test, oldest first. */
  synchronized List<V> find(int hash, Predicate<Object> isOwner) {
    for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
      remove((Note<?>) gone);
    }
    List<V> found = new ArrayList<>(0);
    for (Note<V> note : byHash.getOrDefault(hash, List.of())) {
      Object owner = note.get();
      if (owner != null && isOwner.test(owner)) {
        found.add(note.value);
      }
    }
    return found;
  }

  private void remove(Note<?> gone) {
    List<Note<V>> notes = byHash.get(gone.hash);
    if (notes != null && notes.removeIf(note -> note == gone) && notes.isEmpty()) {
      byHash.remove(gone.hash);
    }
  }

  private static final class Note<V> extends WeakReference<Object> {
    final int hash;
    final V value;

    Note(Object owner, int hash, V value, ReferenceQueue<Object> queue) {
      super(owner, queue);
      this.hash = hash;
      this.value = value;
    }
  }
}
