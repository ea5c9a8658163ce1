package dev.spanwise.spring.internal.observation;

import io.micrometer.observation.ObservationRegistry;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;
import org.springframework.security.config.observation.SecurityObservationSettings;

/**
 * Spring Security wraps its managers and filters once a registry has a handler, and a configurer's
 * cast then fails. This keeps it from doing so for our handlers alone.
 */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = SecurityAsItWas.SETTINGS)
final class SecurityAsItWas {
  static final String SETTINGS =
      "org.springframework.security.config.observation.SecurityObservationSettings";

  /** Security asks as it builds its objects, and takes null for its defaults. */
  @Bean
  @Lazy
  @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
  @ConditionalOnMissingBean
  static @Nullable SecurityObservationSettings spanwiseSecurityObservations(BeanFactory beans) {
    ObservationRegistry registry = beans.getBeanProvider(ObservationRegistry.class).getIfUnique();
    String own = ObservationAutoConfiguration.REGISTRY_BEAN;
    return registry != null
            && ((beans.containsBean(own) && beans.getBean(own) == registry)
                || RegistryWiring.hasOnlyOurHandlers(registry))
        ? SecurityObservationSettings.noObservations()
        : null;
  }
}
