package dev.spanwise.spring.internal;

import dev.spanwise.spring.internal.settings.OnEnabled;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.context.annotation.Conditional;

/**
 * Marks a configuration that needs the engine. The first condition keeps a release of Spring that
 * we do not support from even reading the class.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@Conditional(OnEnabled.class)
@ConditionalOnBean(EngineAutoConfiguration.class)
public @interface WhileTracing {}
