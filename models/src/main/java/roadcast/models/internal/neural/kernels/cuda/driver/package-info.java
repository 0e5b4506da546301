/**
 * Finds and calls NVIDIA's driver, cuBLAS and NVRTC, and records commands as CUDA graphs. Nothing
 * here knows of networks or loads ND4J.
 */
@NullMarked
package roadcast.models.internal.neural.kernels.cuda.driver;

import org.jspecify.annotations.NullMarked;
