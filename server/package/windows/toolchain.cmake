# Cross-compiles with Debian's MinGW-w64, against the folder that `libraries` filled and HINDSIGHT_LIBRARIES names.
set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR x86_64)
set(CMAKE_C_COMPILER x86_64-w64-mingw32-gcc-posix)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
set(CMAKE_RC_COMPILER x86_64-w64-mingw32-windres)

list(APPEND CMAKE_TRY_COMPILE_PLATFORM_VARIABLES HINDSIGHT_LIBRARIES)
set(CMAKE_FIND_ROOT_PATH ${HINDSIGHT_LIBRARIES} /usr/x86_64-w64-mingw32)
set(CMAKE_PREFIX_PATH /)
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
set(ENV{PKG_CONFIG_LIBDIR} ${HINDSIGHT_LIBRARIES}/lib/pkgconfig)
set(CMAKE_CXX_STANDARD_INCLUDE_DIRECTORIES ${HINDSIGHT_LIBRARIES}/include)
set(ZLIB_USE_STATIC_LIBS ON)

string(JOIN " " CMAKE_CXX_FLAGS_INIT
  # A layer has more sections than a plain object file can count.
  -Wa,-mbig-obj
  # The semaphore that GCC 12 builds from atomics can miss its wake-up, which hangs a `std::stop_callback`.
  -D_GLIBCXX_USE_POSIX_SEMAPHORE
  # ANTLR's other conversion of text keeps a thread_local with a destructor, which MinGW runs on freed memory.
  -DUSE_UTF8_INSTEAD_OF_CODECVT
  -DANTLR4CPP_STATIC -DZIP_STATIC)
