import { itHelpsInTheEditor } from './editor-cases.mjs';
import { createEditor } from './language-service.mjs';

describe('the editor', () => {
  let editor;
  before(() => (editor = createEditor()));
  itHelpsInTheEditor(() => editor);
});
