package dev.spanwise.spring.internal.batch;

import dev.spanwise.lifecycle.Event;
import dev.spanwise.lifecycle.Lifecycle;
import dev.spanwise.spring.internal.support.Contain;
import dev.spanwise.spring.internal.support.Fields;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.batch.core.job.AbstractJob;
import org.springframework.batch.core.job.JobExecution;
import org.springframework.batch.core.job.SimpleJob;
import org.springframework.batch.core.job.flow.FlowHolder;
import org.springframework.batch.core.job.flow.FlowJob;
import org.springframework.batch.core.job.flow.FlowStep;
import org.springframework.batch.core.job.flow.support.SimpleFlow;
import org.springframework.batch.core.job.flow.support.StateTransition;
import org.springframework.batch.core.partition.PartitionStep;
import org.springframework.batch.core.step.AbstractStep;
import org.springframework.batch.core.step.StepHolder;
import org.springframework.batch.core.step.job.JobStep;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;

/**
 * Adds the listeners to each job and step: to beans as they are made, which covers scoped ones, and
 * to all else that a job holds as it starts. Batch's own lists of steps miss those of nested flows.
 */
final class BatchWiring implements BeanPostProcessor {
  private final ObjectProvider<Lifecycle> lifecycle;
  // By identity, because executions are equal by an id that the default repository reuses.
  private final Map<JobExecution, Event> running =
      Collections.synchronizedMap(new IdentityHashMap<>());
  private final Set<Object> wired =
      Collections.newSetFromMap(new WeakHashMap<>()); // guarded by this

  BatchWiring(ObjectProvider<Lifecycle> lifecycle) {
    this.lifecycle = lifecycle;
  }

  @Override
  public Object postProcessBeforeInitialization(Object bean, String name) {
    Contain.run("Tracing Spring Batch", () -> wireBean(bean));
    return bean;
  }

  private void wireBean(Object bean) {
    if (bean instanceof AbstractJob || bean instanceof AbstractStep || bean instanceof SimpleFlow) {
      wire(bean);
    } else {
      Workers.carryContextInWriter(bean);
    }
  }

  private synchronized void wire(@Nullable Object held) {
    if (held == null || held instanceof ScopedObject) {
      return;
    }
    Object part = Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(held), held);
    if (part instanceof AbstractJob job && wired.add(job)) {
      job.registerJobExecutionListener(
          new JobSpans(lifecycle, running, job, () -> wire(stepsOf(job))));
    } else if (part instanceof AbstractStep step && wired.add(step)) {
      step.registerStepExecutionListener(new StepSpans(running, step));
      Workers.carryContextIn(step);
      wire(heldBy(step));
    } else if (part instanceof Collection<?> parts) {
      parts.forEach(this::wire);
    } else if (part instanceof SimpleFlow) {
      wire(Fields.read(part, "stateTransitions"));
    } else if (part instanceof StateTransition transition) {
      wire(transition.getState());
    } else if (part instanceof StepHolder holder) {
      wire(holder.getStep());
    } else if (part instanceof FlowHolder holder) {
      wire(holder.getFlows());
    }
  }

  private static @Nullable Object stepsOf(AbstractJob job) {
    if (job instanceof SimpleJob || job instanceof FlowJob) {
      return Fields.read(job, job instanceof SimpleJob ? "steps" : "flow");
    }
    return job.getStepNames().stream().map(job::getStep).toList();
  }

  private static @Nullable Object heldBy(AbstractStep step) {
    if (step instanceof PartitionStep) {
      return Fields.read(step, "partitionHandler");
    } else if (step instanceof JobStep) {
      return Fields.read(step, "job");
    }
    return step instanceof FlowStep ? Fields.read(step, "flow") : null;
  }
}
