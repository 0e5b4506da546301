package roadcast.models.internal.neural.inputs;

/** The sizes of a network's input and output. */
public record Dimensions(int nodes, int features, int window, int horizon) {}
