package roadcast.models.internal.neural;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.ops.CustomOp;
import org.nd4j.linalg.api.ops.Op;
import org.nd4j.linalg.api.ops.executioner.OpExecutioner;
import org.nd4j.linalg.factory.NDArrayFactory;
import org.nd4j.linalg.factory.Nd4j;

/** All that some work asked of ND4J, seen by standing in for its executioner and its factory. */
final class Nd4jRecording {
  private static final Pattern UNSAFE = Pattern.compile(".*(scatter|segment).*");
  private static final Pattern PRODUCT = Pattern.compile(".*(matmul|mmul|gemm|tensordot).*");

  private final SortedMap<String, Integer> operations = new TreeMap<>();
  private final List<String> faults = new ArrayList<>();
  private final List<String> newArrays = new ArrayList<>();
  private int hostNumbers;

  /** How many calls into ND4J are under way; those that it makes itself are its own affair. */
  private int depth;

  private Nd4jRecording() {}

  static Nd4jRecording of(Runnable work) {
    Nd4jRecording recording = new Nd4jRecording();
    OpExecutioner executioner = Nd4j.getExecutioner();
    NDArrayFactory factory = Nd4j.factory();
    install(
        recording.spy(OpExecutioner.class, executioner),
        recording.spy(NDArrayFactory.class, factory));
    try {
      work.run();
    } finally {
      install(executioner, factory);
    }
    return recording;
  }

  private static void install(OpExecutioner executioner, NDArrayFactory factory) {
    Nd4j.setFactory(factory);
    try {
      Field field = Nd4j.class.getDeclaredField("OP_EXECUTIONER_INSTANCE");
      field.setAccessible(true);
      field.set(null, executioner);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("ND4J keeps its executioner elsewhere", e);
    }
  }

  private <T> T spy(Class<T> type, T real) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              Object result;
              depth++;
              try {
                result = method.invoke(real, arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              } finally {
                depth--;
              }
              if (type == NDArrayFactory.class) {
                made(result);
              } else if (depth == 0 && method.getName().startsWith("exec")) {
                executed(arguments[0]);
              } else if (depth == 0 && method.getName().equals("commit") && !forHostNumber()) {
                faults.add("waits for the device, as a copy to the host does");
              }
              return result;
            }));
  }

  /** ND4J wraps an operation's number, its list of axes and a reduction's result in arrays. */
  private void made(Object result) {
    if (result instanceof INDArray array
        && array.length() > 1
        && !calledFrom(name -> name.equals("defineDimensions"))) {
      newArrays.add(Arrays.toString(array.shape()));
    }
  }

  private void executed(Object operation) {
    String name =
        operation instanceof CustomOp custom ? custom.opName() : ((Op) operation).opName();
    operations.merge(name, 1, Integer::sum);
    if (forHostNumber()) {
      hostNumbers++;
    }
    if (UNSAFE.matcher(name).matches()) {
      faults.add("runs " + name);
    }
    if (operation instanceof CustomOp product && PRODUCT.matcher(name).matches()) {
      INDArray result = product.getOutputArgument(0);
      if (product.inputArguments().stream().anyMatch(factor -> factor.rank() > 2)) {
        faults.add("multiplies arrays of a rank above 2");
      } else if ((result.ordering() != 'f' && result.length() > 1)
          || result.stride(0) != 1
          || (result.columns() > 1 && result.stride(1) != result.rows())) {
        faults.add("writes a product that is not contiguous in 'f' order");
      }
    }
  }

  private static boolean forHostNumber() {
    return calledFrom(name -> name.endsWith("Number"));
  }

  private static boolean calledFrom(Predicate<String> method) {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames
                    .limit(20)
                    .filter(frame -> frame.getClassName().startsWith("org.nd4j."))
                    .anyMatch(frame -> method.test(frame.getMethodName())));
  }

  /** How often each operation ran. */
  SortedMap<String, Integer> operations() {
    return operations;
  }

  /** The shapes of new arrays and views. */
  List<String> newArrays() {
    return newArrays;
  }

  /** All that would be slow or wrong in a training step on CUDA. */
  List<String> faults() {
    List<String> all = new ArrayList<>(faults);
    newArrays.forEach(shape -> all.add("makes an array of " + shape));
    if (hostNumbers > 2) {
      all.add("reduces to a host number " + hostNumbers + " times");
    }
    return all;
  }
}
