const line = (cells) => `| ${cells.join(' | ')} |`

export const table = (head, rows) =>
  [line(head), line(head.map(() => '---')), ...rows.map(line)].join('\n')
