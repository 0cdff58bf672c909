// Bundles the example, and serves it. With a PORT of 0, the system chooses one.
import { readFile } from 'node:fs/promises';
import { context } from 'esbuild';

/** Does what babel-plugin-relay does: replaces each graphql`...` by the file that relay-compiler made of it. */
const relay = {
  name: 'relay',
  setup(build) {
    build.onLoad({ filter: /\.jsx$/ }, async ({ path }) => {
      const source = await readFile(path, 'utf8');
      const tag = /graphql`\s*\w+\s+(\w+)[^`]*`/g;
      return {
        contents: source.replace(tag, 'require("./__generated__/$1.graphql.js").default'),
        loader: 'jsx',
      };
    });
  },
};

const options = { entryPoints: ['main.jsx'], bundle: true, jsx: 'automatic', outdir: '.', write: false };
const bundler = await context({ ...options, plugins: [relay] });
const { port } = await bundler.serve({
  servedir: '.',
  host: '127.0.0.1',
  port: Number(process.env.PORT ?? 8000),
});
console.log(`http://127.0.0.1:${port}/`);
