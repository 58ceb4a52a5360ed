# Compiles the Rust sources into the one object from which both libraries are made.
#
#   cmake -DCARGO=cargo -DRUST_TARGET=[triple,...] -DPROFILE=c-release -DTARGET_DIR=dir -DAR=ar \
#         [-DOBJCOPY=objcopy] [-DLEAN=ON] [-DWARNINGS_AS_ERRORS=ON] [-DMACOS_VERSION=11.0] \
#         -DOUTPUT=urted.o -P object.cmake
#
# Cargo's own archive will not do for C programs: it bundles builtins, such as memset and floor,
# that would replace theirs.
cmake_minimum_required(VERSION 3.21)

function(run)
  execute_process(COMMAND ${ARGV} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

# Sets `cargo` to a command that can compile for `triple`: with the core library that rustup
# installed, or else with one built from source, which is all that Debian's packages offer.
function(choose_cross_cargo triple)
  cmake_path(REMOVE_FILENAME CARGO OUTPUT_VARIABLE beside_cargo)
  foreach(bin IN ITEMS "${beside_cargo}" /usr/bin/)
    execute_process(COMMAND "${bin}rustc" --print sysroot
      OUTPUT_VARIABLE sysroot OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    set(with_rustc "${CMAKE_COMMAND}" -E env "RUSTC=${bin}rustc")
    if(EXISTS "${sysroot}/lib/rustlib/${triple}/lib")
      set(cargo ${with_rustc} "${bin}cargo" PARENT_SCOPE)
      return()
    elseif(EXISTS "${sysroot}/lib/rustlib/src/rust/library/core")
      set(cargo ${with_rustc} RUSTC_BOOTSTRAP=1 "${bin}cargo" -Zbuild-std=core PARENT_SCOPE)
      return()
    endif()
  endforeach()
  message(FATAL_ERROR "urted: Rust has no core library for ${triple}. Run "
    "`rustup target add ${triple}`, or on Debian install rustc-web, cargo-web and rust-web-src.")
endfunction()

# Runs cargo, and sets `archive` to the static library that it reports.
function(compile triple)
  set(cargo "${CARGO}")
  if(NOT triple STREQUAL host)
    choose_cross_cargo(${triple})
  endif()
  set(features standalone)
  if(LEAN)
    string(APPEND features ,lean)
  endif()
  if(triple MATCHES "^wasm" AND cargo MATCHES build-std)
    # One object for each builtin, as in rustup's libraries, so that only those in use are taken.
    list(APPEND cargo --config profile.${PROFILE}.package.compiler_builtins.codegen-units=1000)
  endif()
  execute_process(
    COMMAND ${cargo} rustc --locked --manifest-path "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/../Cargo.toml"
      --lib --crate-type staticlib --features ${features} --profile "${PROFILE}" --target ${triple}
      --target-dir "${TARGET_DIR}" --message-format json-render-diagnostics
    OUTPUT_VARIABLE messages ERROR_VARIABLE log ECHO_ERROR_VARIABLE COMMAND_ERROR_IS_FATAL ANY)
  if(WARNINGS_AS_ERRORS AND log MATCHES "`urted[-a-z]*` \\(lib\\) generated [0-9]+ warning")
    message(FATAL_ERROR "urted: the Rust sources warn for ${triple}.")
  endif()
  string(REGEX MATCH "\"filenames\":(\\[\"[^\"]*urted_ffi\\.(a|lib)\"\\])" found "${messages}")
  string(JSON archive GET "${CMAKE_MATCH_1}" 0)
  file(TO_CMAKE_PATH "${archive}" archive)
  set(archive "${archive}" PARENT_SCOPE)
endfunction()

# Copies the archive's one member that is urted's, with `ar` or with Microsoft's `lib`.
function(extract archive object)
  # llvm-lib cannot extract, and llvm-ar comes with it.
  string(REGEX REPLACE "llvm-lib([^/]*)$" "llvm-ar\\1" ar "${AR}")
  string(TOLOWER "${ar}" name)
  set(list t)
  if(name MATCHES "(^|/)lib(\\.exe)?$")
    set(list /nologo /list)
  endif()
  execute_process(COMMAND "${ar}" ${list} "${archive}" OUTPUT_VARIABLE members
    COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCHALL "urted_ffi[-.][^\r\n]*" member "${members}")
  list(LENGTH member count)
  if(NOT count EQUAL 1)
    message(FATAL_ERROR "urted: cargo wrote ${count} objects, not one. Is LTO switched off?")
  endif()
  if(list STREQUAL t)
    run("${ar}" p "${archive}" "${member}" OUTPUT_FILE "${object}")
  else()
    run("${ar}" /nologo "/extract:${member}" "/out:${object}" "${archive}")
  endif()
endfunction()

function(tidy_elf triple object)
  # Rust's precompiled core can leave unwinding tables that name Rust's personality routine through
  # a mergeable symbol. Nothing here unwinds, and another Rust library in the same program must keep
  # its own routine, so ours becomes a private reference to abort.
  set(edits --remove-section .group --redefine-sym rust_eh_personality=abort
    --redefine-sym DW.ref.rust_eh_personality=urted.personality --localize-symbol urted.personality)
  if(triple MATCHES "-none")
    # Bare-metal C objects lack this note, and GNU ld warns about a mixture.
    list(APPEND edits --remove-section .note.GNU-stack)
  endif()
  run("${OBJCOPY}" ${edits} "${object}")
endfunction()

# WebAssembly is often linked with no C library. So the object takes in the few builtins that it
# calls, such as 128-bit multiplication, as weak symbols.
function(add_builtins archive object)
  cmake_path(REMOVE_FILENAME CARGO OUTPUT_VARIABLE beside_cargo)
  execute_process(COMMAND "${beside_cargo}rustc" --print sysroot
    OUTPUT_VARIABLE sysroot OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
  find_program(linker NAMES rust-lld wasm-ld HINTS "${sysroot}/lib/rustlib/${host}/bin" REQUIRED)
  if(linker MATCHES rust-lld)
    list(APPEND linker -flavor wasm)
  endif()
  run(${linker} --relocatable "${object}" "${archive}" -o "${object}.whole")
  file(RENAME "${object}.whole" "${object}")
endfunction()

# Naming the host keeps a default target in the user's cargo configuration from applying.
execute_process(COMMAND "${CARGO}" -vV OUTPUT_VARIABLE about COMMAND_ERROR_IS_FATAL ANY)
string(REGEX REPLACE ".*host: ([^\r\n]+).*" "\\1" host "${about}")
string(REPLACE , ";" triples "${RUST_TARGET}")
if(NOT triples)
  set(triples ${host})
endif()

# make's job server is closed to this script, and cargo would warn about it.
unset(ENV{MAKEFLAGS})
unset(ENV{MFLAGS})
if(MACOS_VERSION)
  set(ENV{MACOSX_DEPLOYMENT_TARGET} "${MACOS_VERSION}")
endif()
# Builds that share cargo's folder share the archive's name, whatever their features.
file(LOCK "${TARGET_DIR}/urted.lock")
cmake_path(GET OUTPUT PARENT_PATH folder)
file(MAKE_DIRECTORY "${folder}")

set(objects "")
foreach(triple IN LISTS triples)
  set(object "${OUTPUT}.${triple}")
  compile(${triple})
  extract("${archive}" "${object}")
  if(triple MATCHES "^wasm")
    add_builtins("${archive}" "${object}")
  elseif(OBJCOPY)
    tidy_elf(${triple} "${object}")
  endif()
  list(APPEND objects "${object}")
endforeach()

if(objects STREQUAL object)
  file(RENAME "${object}" "${OUTPUT}")
else()
  find_program(lipo NAMES lipo llvm-lipo REQUIRED)
  run("${lipo}" -create ${objects} -output "${OUTPUT}")
  file(REMOVE ${objects})
endif()
