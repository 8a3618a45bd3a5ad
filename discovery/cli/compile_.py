"""`discovery compile`"""


def command() -> None:
    """Compile all fast paths now, so that no later run waits for them.

    This is for container images and shared installations: those who only run the program need not
    be able to write to it.

    \b
    Example:
      discovery compile
    """
    from discovery.core.precompiling import all_kernels, precompile

    kernels = all_kernels()
    precompile(kernels)
    print(f"All {len(kernels)} fast paths are compiled and kept.")
