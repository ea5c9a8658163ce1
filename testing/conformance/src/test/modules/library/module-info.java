module library {
  requires dev.spanwise.api;
}
