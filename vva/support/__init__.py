"""What every layer uses: errors, words, numbers, units, files and workers."""
