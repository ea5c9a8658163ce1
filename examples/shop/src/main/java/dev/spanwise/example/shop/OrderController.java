package dev.spanwise.example.shop;

import dev.spanwise.lifecycle.Event;
import org.springframework.batch.core.job.Job;
import org.springframework.batch.core.job.parameters.JobParameters;
import org.springframework.batch.core.job.parameters.JobParametersBuilder;
import org.springframework.batch.core.launch.JobOperator;
import org.springframework.http.HttpStatus;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Takes orders, and starts the job that invoices them. */
@RestController
final class OrderController {
  private final JdbcClient database;
  private final Warehouse warehouse;
  private final Mailer mailer;
  private final JobOperator jobs;
  private final Job invoicing;

  record NewOrder(long productId, int quantity) {}

  OrderController(
      JdbcClient database, Warehouse warehouse, Mailer mailer, JobOperator jobs, Job invoicing) {
    this.database = database;
    this.warehouse = warehouse;
    this.mailer = mailer;
    this.jobs = jobs;
    this.invoicing = invoicing;
  }

  @PostMapping("/orders")
  @ResponseStatus(HttpStatus.CREATED)
  NewOrder place(@RequestBody NewOrder order) {
    Event.current().setAttribute("order.quantity", order.quantity());
    if (warehouse.inStock(order.productId()) < order.quantity()) {
      throw new IllegalStateException(
          "Product " + order.productId() + " is listed but not in stock");
    }
    database
        .sql("insert into purchase (product_id, quantity) values (?, ?)")
        .params(order.productId(), order.quantity())
        .update();
    mailer.confirm(order);
    return order;
  }

  @GetMapping("/admin/orders")
  long count() {
    return database.sql("select count(*) from purchase").query(Long.class).single();
  }

  @PostMapping("/invoices")
  String invoice() throws Exception {
    JobParameters run =
        new JobParametersBuilder().addLong("at", System.nanoTime()).toJobParameters();
    return jobs.start(invoicing, run).getStatus().name();
  }
}
