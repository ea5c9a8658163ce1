package dev.spanwise.viewer.internal.io;

import java.util.concurrent.atomic.AtomicLong;

/**
 * Bounds the heap that requests hold between decoding and storing. A limit on the body alone does
 * not: two bytes of protobuf can decode to a hundred.
 */
public final class MemoryBudget {
  /** About what one decoded protobuf message takes, without its text. */
  public static final int BYTES_PER_MESSAGE = 80;

  private static final long STEP = 64 << 10;

  private final long capacity;
  private final AtomicLong taken = new AtomicLong();

  public MemoryBudget(long capacity) {
    this.capacity = capacity;
  }

  public static MemoryBudget halfOfHeap() {
    return new MemoryBudget(Runtime.getRuntime().maxMemory() / 2);
  }

  public Lease lease() {
    return new Lease();
  }

  /** One request's share. It may be used again after {@link #close}. */
  public final class Lease implements AutoCloseable {
    private long used;
    private long reserved;

    public void charge(long bytes) {
      used += bytes;
      if (used <= reserved) {
        return;
      }
      if (used > capacity) {
        throw Refusal.tooLarge(
            "the data needs more than %d MiB once decoded; send smaller batches, or raise -Xmx"
                .formatted(capacity >> 20));
      }
      long more = Math.min(used + STEP, capacity) - reserved;
      reserved += more;
      if (taken.addAndGet(more) > capacity) {
        throw Refusal.tryLater("the viewer is busy with other requests");
      }
    }

    public long used() {
      return used;
    }

    @Override
    public void close() {
      taken.addAndGet(-reserved);
      used = 0;
      reserved = 0;
    }
  }
}
