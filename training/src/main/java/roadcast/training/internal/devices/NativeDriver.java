package roadcast.training.internal.devices;

import java.nio.file.Path;
import com.sun.jna.NativeLibrary;
import com.sun.jna.ptr.PointerByReference;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.UUID;
import java.util.stream.IntStream;

/**
 * The driver's own library, through JNA. Unlike {@code nvidia-smi}, it gives compute capabilities
 * on drivers before 510, and reads {@code CUDA_VISIBLE_DEVICES} exactly as a worker will.
 */
final class NativeDriver implements DriverApi {
  // Values of CUresult, CUdevice_attribute and CUcomputemode.
  private static final int NO_DEVICE = 100;
  private static final int COMPUTE_MODE = 20;
  private static final int EXCLUSIVE_PROCESS = 3;
  private static final int PCI_BUS = 33;
  private static final int PCI_DEVICE = 34;
  private static final int PCI_DOMAIN = 50;
  private static final int CAPABILITY_MAJOR = 75;
  private static final int CAPABILITY_MINOR = 76;

  private final NativeLibrary library;

  NativeDriver(Path file) {
    library = NativeLibrary.getInstance(file.toAbsolutePath().toString());
  }

  @Override
  public int cudaVersion() {
    int[] version = new int[1];
    call("cuDriverGetVersion", version);
    return version[0];
  }

  @Override
  public List<Card> cards() {
    int status = invoke("cuInit", 0);
    if (status == NO_DEVICE) {
      return List.of();
    }
    check("cuInit", status);
    int[] count = new int[1];
    call("cuDeviceGetCount", count);
    return IntStream.range(0, count[0]).mapToObj(this::card).toList();
  }

  private Card card(int ordinal) {
    int[] handle = new int[1];
    call("cuDeviceGet", handle, ordinal);
    int device = handle[0];
    byte[] name = new byte[256];
    call("cuDeviceGetName", name, name.length, device);
    ByteBuffer uuid = ByteBuffer.allocate(16);
    call(
        cudaVersion() >= DriverProbe.MIG_UUIDS ? "cuDeviceGetUuid_v2" : "cuDeviceGetUuid",
        uuid.array(),
        device);
    long[] memory = new long[1];
    call("cuDeviceTotalMem_v2", memory, device);
    return new Card(
        new String(name, StandardCharsets.UTF_8).split("\0", 2)[0],
        new UUID(uuid.getLong(0), uuid.getLong(8)),
        ((long) attribute(PCI_DOMAIN, device) << 16)
            | (attribute(PCI_BUS, device) << 8)
            | attribute(PCI_DEVICE, device),
        attribute(CAPABILITY_MAJOR, device),
        attribute(CAPABILITY_MINOR, device),
        memory[0],
        attribute(COMPUTE_MODE, device) == EXCLUSIVE_PROCESS);
  }

  private int attribute(int attribute, int device) {
    int[] value = new int[1];
    call("cuDeviceGetAttribute", value, attribute, device);
    return value[0];
  }

  private void call(String function, Object... arguments) {
    check(function, invoke(function, arguments));
  }

  private int invoke(String function, Object... arguments) {
    return library.getFunction(function).invokeInt(arguments);
  }

  private void check(String function, int status) {
    if (status != 0) {
      PointerByReference text = new PointerByReference();
      boolean known = invoke("cuGetErrorString", status, text) == 0;
      throw new Failure(
          function + " gave error " + status + (known ? ", " + text.getValue().getString(0) : ""));
    }
  }
}
