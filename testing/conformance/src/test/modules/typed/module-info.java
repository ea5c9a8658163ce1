module typed {
  requires dev.spanwise.ai;

  exports typed.open;
}
