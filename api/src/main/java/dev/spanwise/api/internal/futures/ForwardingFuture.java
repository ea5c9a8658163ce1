package dev.spanwise.api.internal.futures;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Adds every dependent to another future. Their order depends on how that one is completed, so only
 * it can run them as it would have.
 */
abstract class ForwardingFuture<T extends @Nullable Object> extends CompletableFuture<T> {
  /** Returns the future that is about to get a dependent. */
  abstract CompletableFuture<T> target();

  /** Hears that a dependent was added, and returns it. */
  abstract <F> F added(F dependent);

  @Override
  public <U> CompletableFuture<U> thenApply(Function<? super T, ? extends U> step) {
    return added(target().thenApply(step));
  }

  @Override
  public <U> CompletableFuture<U> thenApplyAsync(Function<? super T, ? extends U> step) {
    return added(target().thenApplyAsync(step));
  }

  @Override
  public <U> CompletableFuture<U> thenApplyAsync(
      Function<? super T, ? extends U> step, Executor executor) {
    return added(target().thenApplyAsync(step, executor));
  }

  @Override
  public CompletableFuture<Void> thenAccept(Consumer<? super T> step) {
    return added(target().thenAccept(step));
  }

  @Override
  public CompletableFuture<Void> thenAcceptAsync(Consumer<? super T> step) {
    return added(target().thenAcceptAsync(step));
  }

  @Override
  public CompletableFuture<Void> thenAcceptAsync(Consumer<? super T> step, Executor executor) {
    return added(target().thenAcceptAsync(step, executor));
  }

  @Override
  public CompletableFuture<Void> thenRun(Runnable step) {
    return added(target().thenRun(step));
  }

  @Override
  public CompletableFuture<Void> thenRunAsync(Runnable step) {
    return added(target().thenRunAsync(step));
  }

  @Override
  public CompletableFuture<Void> thenRunAsync(Runnable step, Executor executor) {
    return added(target().thenRunAsync(step, executor));
  }

  @Override
  public <U, V> CompletableFuture<V> thenCombine(
      CompletionStage<? extends U> other, BiFunction<? super T, ? super U, ? extends V> step) {
    return added(target().thenCombine(other, step));
  }

  @Override
  public <U, V> CompletableFuture<V> thenCombineAsync(
      CompletionStage<? extends U> other, BiFunction<? super T, ? super U, ? extends V> step) {
    return added(target().thenCombineAsync(other, step));
  }

  @Override
  public <U, V> CompletableFuture<V> thenCombineAsync(
      CompletionStage<? extends U> other,
      BiFunction<? super T, ? super U, ? extends V> step,
      Executor executor) {
    return added(target().thenCombineAsync(other, step, executor));
  }

  @Override
  public <U> CompletableFuture<Void> thenAcceptBoth(
      CompletionStage<? extends U> other, BiConsumer<? super T, ? super U> step) {
    return added(target().thenAcceptBoth(other, step));
  }

  @Override
  public <U> CompletableFuture<Void> thenAcceptBothAsync(
      CompletionStage<? extends U> other, BiConsumer<? super T, ? super U> step) {
    return added(target().thenAcceptBothAsync(other, step));
  }

  @Override
  public <U> CompletableFuture<Void> thenAcceptBothAsync(
      CompletionStage<? extends U> other,
      BiConsumer<? super T, ? super U> step,
      Executor executor) {
    return added(target().thenAcceptBothAsync(other, step, executor));
  }

  @Override
  public CompletableFuture<Void> runAfterBoth(CompletionStage<?> other, Runnable step) {
    return added(target().runAfterBoth(other, step));
  }

  @Override
  public CompletableFuture<Void> runAfterBothAsync(CompletionStage<?> other, Runnable step) {
    return added(target().runAfterBothAsync(other, step));
  }

  @Override
  public CompletableFuture<Void> runAfterBothAsync(
      CompletionStage<?> other, Runnable step, Executor executor) {
    return added(target().runAfterBothAsync(other, step, executor));
  }

  @Override
  public <U> CompletableFuture<U> applyToEither(
      CompletionStage<? extends T> other, Function<? super T, U> step) {
    return added(target().applyToEither(other, step));
  }

  @Override
  public <U> CompletableFuture<U> applyToEitherAsync(
      CompletionStage<? extends T> other, Function<? super T, U> step) {
    return added(target().applyToEitherAsync(other, step));
  }

  @Override
  public <U> CompletableFuture<U> applyToEitherAsync(
      CompletionStage<? extends T> other, Function<? super T, U> step, Executor executor) {
    return added(target().applyToEitherAsync(other, step, executor));
  }

  @Override
  public CompletableFuture<Void> acceptEither(
      CompletionStage<? extends T> other, Consumer<? super T> step) {
    return added(target().acceptEither(other, step));
  }

  @Override
  public CompletableFuture<Void> acceptEitherAsync(
      CompletionStage<? extends T> other, Consumer<? super T> step) {
    return added(target().acceptEitherAsync(other, step));
  }

  @Override
  public CompletableFuture<Void> acceptEitherAsync(
      CompletionStage<? extends T> other, Consumer<? super T> step, Executor executor) {
    return added(target().acceptEitherAsync(other, step, executor));
  }

  @Override
  public CompletableFuture<Void> runAfterEither(CompletionStage<?> other, Runnable step) {
    return added(target().runAfterEither(other, step));
  }

  @Override
  public CompletableFuture<Void> runAfterEitherAsync(CompletionStage<?> other, Runnable step) {
    return added(target().runAfterEitherAsync(other, step));
  }

  @Override
  public CompletableFuture<Void> runAfterEitherAsync(
      CompletionStage<?> other, Runnable step, Executor executor) {
    return added(target().runAfterEitherAsync(other, step, executor));
  }

  @Override
  public <U> CompletableFuture<U> thenCompose(
      Function<? super T, ? extends CompletionStage<U>> step) {
    return added(target().thenCompose(step));
  }

  @Override
  public <U> CompletableFuture<U> thenComposeAsync(
      Function<? super T, ? extends CompletionStage<U>> step) {
    return added(target().thenComposeAsync(step));
  }

  @Override
  public <U> CompletableFuture<U> thenComposeAsync(
      Function<? super T, ? extends CompletionStage<U>> step, Executor executor) {
    return added(target().thenComposeAsync(step, executor));
  }

  @Override
  public <U> CompletableFuture<U> handle(BiFunction<? super T, Throwable, ? extends U> step) {
    return added(target().handle(step));
  }

  @Override
  public <U> CompletableFuture<U> handleAsync(BiFunction<? super T, Throwable, ? extends U> step) {
    return added(target().handleAsync(step));
  }

  @Override
  public <U> CompletableFuture<U> handleAsync(
      BiFunction<? super T, Throwable, ? extends U> step, Executor executor) {
    return added(target().handleAsync(step, executor));
  }

  @Override
  public CompletableFuture<T> whenComplete(BiConsumer<? super T, ? super Throwable> step) {
    return added(target().whenComplete(step));
  }

  @Override
  public CompletableFuture<T> whenCompleteAsync(BiConsumer<? super T, ? super Throwable> step) {
    return added(target().whenCompleteAsync(step));
  }

  @Override
  public CompletableFuture<T> whenCompleteAsync(
      BiConsumer<? super T, ? super Throwable> step, Executor executor) {
    return added(target().whenCompleteAsync(step, executor));
  }

  @Override
  public CompletableFuture<T> exceptionally(Function<Throwable, ? extends T> step) {
    return added(target().exceptionally(step));
  }

  @Override
  public CompletableFuture<T> exceptionallyAsync(Function<Throwable, ? extends T> step) {
    return added(target().exceptionallyAsync(step));
  }

  @Override
  public CompletableFuture<T> exceptionallyAsync(
      Function<Throwable, ? extends T> step, Executor executor) {
    return added(target().exceptionallyAsync(step, executor));
  }

  @Override
  public CompletableFuture<T> exceptionallyCompose(
      Function<Throwable, ? extends CompletionStage<T>> step) {
    return added(target().exceptionallyCompose(step));
  }

  @Override
  public CompletableFuture<T> exceptionallyComposeAsync(
      Function<Throwable, ? extends CompletionStage<T>> step) {
    return added(target().exceptionallyComposeAsync(step));
  }

  @Override
  public CompletableFuture<T> exceptionallyComposeAsync(
      Function<Throwable, ? extends CompletionStage<T>> step, Executor executor) {
    return added(target().exceptionallyComposeAsync(step, executor));
  }
}
