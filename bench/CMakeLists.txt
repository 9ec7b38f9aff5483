# In this order, since a layer may link only to those before it: see docs/architecture.md.
foreach(layer base engine outputs inputs conformance bindings python cli examples proof)
  add_subdirectory(${layer})
endforeach()
