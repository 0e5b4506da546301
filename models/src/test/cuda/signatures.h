// Says whether a function of NVIDIA's headers can be called with the types of a Java method. Each
// Java type is a test of one C type.
#include <cublas_v2.h>
#include <cuda.h>
#include <nvrtc.h>

#include <string_view>
#include <type_traits>

// Whether the headers leave a name as it is.
#define TEXT(name) std::string_view(#name)
#define CURRENT(name) (TEXT(name) == #name)

template <class T, size_t bytes>
constexpr bool whole = (std::is_integral_v<T> || std::is_enum_v<T>)&&sizeof(T) == bytes;

template <class T> struct Int : std::bool_constant<whole<T, 4>> {};
template <class T> struct Long : std::bool_constant<whole<T, 8> || std::is_pointer_v<T>> {};
template <class T> struct Pointer : std::is_pointer<T> {};
template <class T> struct String : std::is_same<T, const char *> {};
template <class T> struct IntArray : std::false_type {};
template <class T> struct IntArray<T *> : Int<T> {};
template <class T> struct LongArray : std::false_type {};
template <class T> struct LongArray<T *> : Long<T> {};
template <class T> struct FloatArray : std::is_same<T, const float *> {};
template <class T>
struct ByteArray : std::disjunction<std::is_same<T, char *>, std::is_same<T, const void *>,
                                    std::is_same<T, CUuuid *>> {};

template <template <class> class Result, template <class> class... Tests, class R, class... Types>
constexpr bool fits(R (*)(Types...)) {
  if constexpr (sizeof...(Tests) != sizeof...(Types)) {
    return false;
  } else {
    return Result<R>::value && (Tests<Types>::value && ...);
  }
}
