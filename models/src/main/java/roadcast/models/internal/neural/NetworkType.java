package roadcast.models.internal.neural;

import roadcast.models.ModelSpec;
import roadcast.models.ModelType;

/** Registers the networks. */
public abstract class NetworkType implements ModelType {
  private final String name;
  private final ModelSpec defaults;

  private NetworkType(String name, ModelSpec defaults) {
    this.name = name;
    this.defaults = defaults;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public ModelSpec defaults() {
    return defaults;
  }

  /** {@code stgcn}. */
  public static final class StgcnType extends NetworkType {
    public StgcnType() {
      super("stgcn", Stgcn.DEFAULTS);
    }
  }

  /** {@code dcrnn}. */
  public static final class DcrnnType extends NetworkType {
    public DcrnnType() {
      super("dcrnn", Dcrnn.DEFAULTS);
    }
  }

  /** {@code c-cnn-lstm}. */
  public static final class ClusteredType extends NetworkType {
    public ClusteredType() {
      super("c-cnn-lstm", ClusteredCnn.DEFAULTS);
    }
  }

  /** {@code c-cnn-lstm-da}. */
  public static final class DenoisedType extends NetworkType {
    public DenoisedType() {
      super("c-cnn-lstm-da", ClusteredCnn.DENOISED);
    }
  }

  /** {@code stid}. */
  public static final class StidType extends NetworkType {
    public StidType() {
      super("stid", Stid.DEFAULTS);
    }
  }

  /** {@code mlp}. */
  public static final class MlpType extends NetworkType {
    public MlpType() {
      super("mlp", Mlp.DEFAULTS);
    }
  }

  /** {@code dbn}. */
  public static final class DbnType extends NetworkType {
    public DbnType() {
      super("dbn", Dbn.DEFAULTS);
    }
  }

  /** {@code lstm}. */
  public static final class LstmType extends NetworkType {
    public LstmType() {
      super("lstm", Lstm.DEFAULTS);
    }
  }

  /** {@code gru}. */
  public static final class GruType extends NetworkType {
    public GruType() {
      super("gru", Gru.DEFAULTS);
    }
  }

  /** {@code cnn}. */
  public static final class CnnType extends NetworkType {
    public CnnType() {
      super("cnn", Cnn.DEFAULTS);
    }
  }

  /** {@code cnn-lstm}. */
  public static final class CnnLstmType extends NetworkType {
    public CnnLstmType() {
      super("cnn-lstm", CnnLstm.DEFAULTS);
    }
  }
}
