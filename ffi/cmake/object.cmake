# Compiles the Rust sources into the one object from which both libraries are made.
#
#   cmake -DCARGO=cargo -DRUST_TARGET=[triple] -DPROFILE=c-release -DTARGET_DIR=dir \
#         -DAR=ar -DOBJCOPY=[objcopy] -DOUTPUT=urted.o -P object.cmake
#
# Cargo's own archive will not do for C programs: it bundles builtins, such as memset and floor,
# that would replace theirs.
cmake_minimum_required(VERSION 3.21)

function(run)
  execute_process(COMMAND ${ARGV} COMMAND_ERROR_IS_FATAL ANY)
endfunction()

# Sets `cargo` to a command that can compile for RUST_TARGET: with the core library that rustup
# installed, or else with one built from source, which is all that Debian's packages offer.
function(choose_cross_cargo)
  cmake_path(REMOVE_FILENAME CARGO OUTPUT_VARIABLE beside_cargo)
  foreach(bin IN ITEMS "${beside_cargo}" /usr/bin/)
    execute_process(COMMAND "${bin}rustc" --print sysroot
      OUTPUT_VARIABLE sysroot OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
    set(with_rustc "${CMAKE_COMMAND}" -E env "RUSTC=${bin}rustc")
    if(EXISTS "${sysroot}/lib/rustlib/${RUST_TARGET}/lib")
      set(cargo ${with_rustc} "${bin}cargo" PARENT_SCOPE)
      return()
    elseif(EXISTS "${sysroot}/lib/rustlib/src/rust/library/core")
      set(cargo ${with_rustc} RUSTC_BOOTSTRAP=1 "${bin}cargo" -Zbuild-std=core PARENT_SCOPE)
      return()
    endif()
  endforeach()
  message(FATAL_ERROR "urted: Rust has no core library for ${RUST_TARGET}. Run "
    "`rustup target add ${RUST_TARGET}`, or on Debian install rustc-web, cargo-web and rust-web-src.")
endfunction()

set(cargo "${CARGO}")
if(RUST_TARGET)
  choose_cross_cargo()
else()
  # Naming the host keeps a default target in the user's cargo configuration from applying.
  execute_process(COMMAND "${CARGO}" -vV OUTPUT_VARIABLE about COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX REPLACE ".*host: ([^\n]+).*" "\\1" RUST_TARGET "${about}")
endif()

# make's job server is closed to this script, and cargo would warn about it.
unset(ENV{MAKEFLAGS})
unset(ENV{MFLAGS})
run(${cargo} rustc --locked --manifest-path "${CMAKE_CURRENT_LIST_DIR}/../Cargo.toml" --lib
  --crate-type staticlib --features standalone --profile "${PROFILE}" --target "${RUST_TARGET}"
  --target-dir "${TARGET_DIR}")

set(archive "${TARGET_DIR}/${RUST_TARGET}/${PROFILE}/liburted_ffi.a")
execute_process(COMMAND "${AR}" t "${archive}" OUTPUT_VARIABLE members COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "urted_ffi-[^\r\n]*" member "${members}")
list(LENGTH member count)
if(NOT count EQUAL 1)
  message(FATAL_ERROR "urted: cargo wrote ${count} objects, not one. Is LTO switched off?")
endif()
set(fresh "${OUTPUT}.new")
execute_process(COMMAND "${AR}" p "${archive}" "${member}" OUTPUT_FILE "${fresh}"
  COMMAND_ERROR_IS_FATAL ANY)

if(OBJCOPY)
  # Rust's precompiled core can leave unwinding tables that name Rust's personality routine through
  # a mergeable symbol. Nothing here unwinds, and another Rust library in the same program must keep
  # its own routine, so ours becomes a private reference to abort.
  set(edits --remove-section .group --redefine-sym rust_eh_personality=abort
    --redefine-sym DW.ref.rust_eh_personality=urted.personality --localize-symbol urted.personality)
  if(RUST_TARGET MATCHES "-none")
    # Bare-metal C objects lack this note, and GNU ld warns about a mixture.
    list(APPEND edits --remove-section .note.GNU-stack)
  endif()
  run("${OBJCOPY}" ${edits} "${fresh}")
endif()
file(COPY_FILE "${fresh}" "${OUTPUT}" ONLY_IF_DIFFERENT)
file(REMOVE "${fresh}")
