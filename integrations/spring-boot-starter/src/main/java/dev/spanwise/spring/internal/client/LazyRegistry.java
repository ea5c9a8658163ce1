package dev.spanwise.spring.internal.client;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.ObjectProvider;

/**
 * Looks the registry up at a client's first call. The registry may itself depend on that client,
 * through a handler or a meter, so asking while the client is being made would close a cycle.
 */
final class LazyRegistry implements ObservationRegistry {
  private final ObjectProvider<ObservationRegistry> provider;
  private volatile @Nullable ObservationRegistry found;

  LazyRegistry(ObjectProvider<ObservationRegistry> provider) {
    this.provider = provider;
  }

  private ObservationRegistry registry() {
    ObservationRegistry registry = found;
    if (registry == null) {
      try {
        registry = provider.getIfUnique(() -> NOOP);
        found = registry;
      } catch (BeansException stillBeingMade) {
        return NOOP;
      }
    }
    return registry;
  }

  @Override
  public boolean isNoop() {
    return registry().isNoop();
  }

  @Override
  public ObservationConfig observationConfig() {
    return registry().observationConfig();
  }

  @Override
  public @Nullable Observation getCurrentObservation() {
    return registry().getCurrentObservation();
  }

  @Override
  public Observation.@Nullable Scope getCurrentObservationScope() {
    return registry().getCurrentObservationScope();
  }

  @Override
  public void setCurrentObservationScope(Observation.@Nullable Scope current) {
    registry().setCurrentObservationScope(current);
  }
}
