package dev.spanwise.example.shop;

import io.opentelemetry.api.OpenTelemetry;
import io.opentelemetry.instrumentation.jdbc.datasource.JdbcTelemetry;
import javax.sql.DataSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.stereotype.Component;

/** Adds a span for each query, with OpenTelemetry's JDBC library on the starter's engine. */
@Component
final class DatabaseSpans implements BeanPostProcessor {
  private final ObjectProvider<OpenTelemetry> engine;

  DatabaseSpans(ObjectProvider<OpenTelemetry> engine) {
    this.engine = engine;
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    if (bean instanceof DataSource source && engine.getIfAvailable() != null) {
      return JdbcTelemetry.builder(engine.getObject())
          .setDataSourceInstrumenterEnabled(false)
          .build()
          .wrap(source);
    }
    return bean;
  }
}
