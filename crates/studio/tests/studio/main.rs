mod bindings;
mod layers;
