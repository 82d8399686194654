import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [react()],
  build: {
    // The content security policy allows no data: URL.
    assetsInlineLimit: 0,
    // The UI is read from the program itself, so one file is the fastest to load.
    chunkSizeWarningLimit: 2000,
    reportCompressedSize: false,
  },
});
