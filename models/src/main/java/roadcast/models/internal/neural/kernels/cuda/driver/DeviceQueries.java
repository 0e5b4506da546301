package roadcast.models.internal.neural.kernels.cuda.driver;

import com.sun.jna.Library;

/**
 * The driver's functions that describe cards without making a context. Each is looked up when it is
 * first called, so that a driver too old for {@link CudaDriver} can still be questioned.
 */
public interface DeviceQueries extends Library {
  // Values of CUresult, CUdevice_attribute and CUcomputemode.
  int CUDA_ERROR_NO_DEVICE = 100;
  int CU_DEVICE_ATTRIBUTE_COMPUTE_MODE = 20;
  int CU_DEVICE_ATTRIBUTE_PCI_BUS_ID = 33;
  int CU_DEVICE_ATTRIBUTE_PCI_DEVICE_ID = 34;
  int CU_DEVICE_ATTRIBUTE_PCI_DOMAIN_ID = 50;
  int CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MAJOR = 75;
  int CU_DEVICE_ATTRIBUTE_COMPUTE_CAPABILITY_MINOR = 76;
  int CU_COMPUTEMODE_EXCLUSIVE_PROCESS = 3;

  int cuInit(int flags);

  int cuDriverGetVersion(int[] version);

  int cuGetErrorString(int status, long[] text);

  int cuDeviceGetCount(int[] count);

  int cuDeviceGet(int[] device, int ordinal);

  int cuDeviceGetName(byte[] name, int length, int device);

  /** For drivers before 470 only. */
  int cuDeviceGetUuid(byte[] uuid, int device);

  int cuDeviceGetUuid_v2(byte[] uuid, int device);

  int cuDeviceTotalMem_v2(long[] bytes, int device);

  int cuDeviceGetAttribute(int[] value, int attribute, int device);
}
